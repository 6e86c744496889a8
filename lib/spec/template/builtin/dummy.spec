Name:           @NAME@
Version:        1.0
Release:        @RELEASE@
Summary:        Empty package for tests

License:        MIT-0
BuildArch:      noarch

%description
This package installs nothing. Use it to try out dependencies and repositories.

%files

%changelog
@CHANGELOG@
