%{!?__pear:%global __pear %{_bindir}/pear}
%global pear_name @UPSTREAM_ARCHIVE@

Name:           @NAME@
Version:        @VERSION@
Release:        @RELEASE@
Summary:        @SUMMARY@

License:        @LICENSE@
URL:            https://pear.php.net/package/%{pear_name}
Source0:        https://pear.php.net/get/%{pear_name}-%{version}.tgz

BuildArch:      noarch
BuildRequires:  php-pear(PEAR)
Requires:       php-pear(PEAR)
Requires(post): %{__pear}
Requires(postun): %{__pear}
Provides:       php-pear(%{pear_name}) = %{version}

%description
@DESCRIPTION@

%prep
%setup -q -c
mv package.xml %{pear_name}-%{version}/%{name}.xml

%build

%install
cd %{pear_name}-%{version}
%{__pear} install --nodeps --packagingroot $RPM_BUILD_ROOT %{name}.xml
# PEAR's registry is written on the target machine, by the scriptlets.
rm -rf $RPM_BUILD_ROOT%{pear_metadir}/.??*
install -Dpm 0644 -t $RPM_BUILD_ROOT%{pear_xmldir} %{name}.xml

%post
%{__pear} install --register-only --nodeps --soft --force %{pear_xmldir}/%{name}.xml >/dev/null || :

%postun
if [ "$1" = 0 ]; then
  %{__pear} uninstall --register-only --nodeps --ignore-errors %{pear_name} >/dev/null || :
fi

%files
%doc %{pear_docdir}/%{pear_name}
%{pear_phpdir}/FIXME
%{pear_xmldir}/%{name}.xml

%changelog
@CHANGELOG@
