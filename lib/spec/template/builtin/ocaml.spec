Name:           @NAME@
Version:        @VERSION@
Release:        @RELEASE@
Summary:        @SUMMARY@

License:        @LICENSE@
URL:            @URL@
Source0:        FIXME

ExcludeArch:    %{ix86}
BuildRequires:  ocaml
BuildRequires:  ocaml-dune

%description
@DESCRIPTION@

%package devel
Summary:        Interfaces and link libraries of %{name}
Requires:       %{name}%{?_isa} = %{version}-%{release}

%description devel
What an OCaml program needs in order to be compiled against %{name}.

%prep
%autosetup -p1 -n @UPSTREAM@-%{version}

%build
%dune_build

%install
%dune_install

%check
%dune_check

%files -f .ofiles
%license @LICENSE_FILES@
%doc @DOC_FILES@

%files devel -f .ofiles-devel

%changelog
@CHANGELOG@
