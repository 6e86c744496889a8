Name:           @NAME@
Version:        @VERSION@
Release:        @RELEASE@
Summary:        @SUMMARY@

License:        @LICENSE@
URL:            @URL@
Source0:        FIXME

@BUILD_REQUIRES@
BuildRequires:  cmake

%description
@DESCRIPTION@

%prep
%autosetup -p1

%build
%cmake
%cmake_build

%install
%cmake_install

%check
%ctest

%files
%license @LICENSE_FILES@
%doc @DOC_FILES@
# FIXME: list the installed files

%changelog
@CHANGELOG@
