Name:           @NAME@
Version:        @VERSION@
Release:        @RELEASE@
Summary:        @SUMMARY@

License:        @LICENSE@
URL:            @URL@
Source0:        FIXME

@BUILD_REQUIRES@
BuildRequires:  meson

%description
@DESCRIPTION@

%prep
%autosetup -p1

%build
%meson
%meson_build

%install
%meson_install

%check
%meson_test

%files
%license @LICENSE_FILES@
%doc @DOC_FILES@
# FIXME: list the installed files

%changelog
@CHANGELOG@
