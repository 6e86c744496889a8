Name:           @NAME@
Version:        @VERSION@
Release:        @RELEASE@
Summary:        @SUMMARY@

License:        @LICENSE@
URL:            @URL@
Source0:        FIXME

@BUILD_REQUIRES@
BuildRequires:  make

%description
@DESCRIPTION@

%prep
%autosetup -p1

%build
@BOOTSTRAP@
%configure
%make_build

%install
%make_install

%files
%license @LICENSE_FILES@
%doc @DOC_FILES@
# FIXME: list the installed files

%changelog
@CHANGELOG@
