Name:           @NAME@
Version:        @VERSION@
Release:        @RELEASE@
Summary:        @SUMMARY@

License:        @LICENSE@
URL:            @URL@
Source0:        %{pypi_source @UPSTREAM_ARCHIVE@}

# FIXME: if there are extension modules, drop this line and require their compiler
BuildArch:      noarch
BuildRequires:  python3-devel

%global _description %{expand:
@DESCRIPTION@}

%description %{_description}

%package -n python3-@UPSTREAM@
Summary:        @SUMMARY@

%description -n python3-@UPSTREAM@ %{_description}

%prep
%autosetup -p1 -n @UPSTREAM_ARCHIVE@-%{version}

%generate_buildrequires
%pyproject_buildrequires

%build
%pyproject_wheel

%install
%pyproject_install
%pyproject_save_files -l FIXME

%check
%pyproject_check_import

%files -n python3-@UPSTREAM@ -f %{pyproject_files}
%doc @DOC_FILES@

%changelog
@CHANGELOG@
