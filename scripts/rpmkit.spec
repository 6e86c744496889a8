# With this, the package holds the Deno executable that is in the sources folder as "deno".
%bcond_with runtime

%global home %{_libexecdir}/%{name}
# Deno comes ready-built.
%global debug_package %{nil}
%global __strip /bin/true

Name:           rpmkit
Version:        0.1.0
Release:        1%{?dist}
Summary:        Small, composable commands for RPM packagers that need no rpm
# rpmkit is MIT. The others belong to the libraries in its bundles: see NOTICES.
License:        MIT AND MIT-0 AND BSD-3-Clause AND ISC AND LGPL-3.0-or-later AND CC-BY-3.0 AND CC0-1.0
# Made by "npm pack".
Source0:        %{name}-%{version}.tgz
%if %{with runtime}
Source1:        deno
%else
BuildArch:      noarch
Requires:       deno
%endif

%description
Commands that query, edit, lint and build specs, and read, sign and install
packages. They give rpm's answers without rpm, and work together in pipes.

%prep
%autosetup -n package

%build

%install
install -d "%{buildroot}%{home}" "%{buildroot}%{_bindir}"
cp -pR dist/bin dist/lib "%{buildroot}%{home}"
chmod 0755 "%{buildroot}%{home}"/bin/*
ln -sr "%{buildroot}%{home}/bin/rpmkit" "%{buildroot}%{_bindir}/rpmkit"
%if %{with runtime}
install -p -m 0755 "%{SOURCE1}" "%{buildroot}%{home}/lib/deno"
%endif

%files
%license LICENSE dist/NOTICES
%doc README.md docs
%{_bindir}/rpmkit
%{home}/

%changelog
* Thu Dec 24 2026 Packager <packager@example.org> - 0.1.0-1
- First package
