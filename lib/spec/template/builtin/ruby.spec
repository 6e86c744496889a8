%global gem_name @UPSTREAM@

Name:           @NAME@
Version:        @VERSION@
Release:        @RELEASE@
Summary:        @SUMMARY@

License:        @LICENSE@
URL:            @URL@
Source0:        https://rubygems.org/gems/%{gem_name}-%{version}.gem

# FIXME: for a C extension, drop this line, and require gcc and ruby-devel
BuildArch:      noarch
BuildRequires:  ruby(release)
BuildRequires:  rubygems-devel

%description
@DESCRIPTION@

%prep
%autosetup -p1 -n %{gem_name}-%{version}

%build
gem build ../%{gem_name}-%{version}.gemspec
%gem_install

%install
install -d $RPM_BUILD_ROOT%{gem_dir}
cp -a .%{gem_dir}/. $RPM_BUILD_ROOT%{gem_dir}

%check
# FIXME: run the tests in .%%{gem_instdir}

%files
%dir %{gem_instdir}
%license %{gem_instdir}/FIXME
%doc %{gem_docdir}
%{gem_libdir}
%{gem_spec}
%exclude %{gem_cache}

%changelog
@CHANGELOG@
