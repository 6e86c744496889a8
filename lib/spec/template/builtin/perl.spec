Name:           @NAME@
Version:        @VERSION@
Release:        @RELEASE@
Summary:        @SUMMARY@

License:        @LICENSE@
URL:            https://metacpan.org/dist/@UPSTREAM@
Source0:        FIXME

# FIXME: for XS code, drop this line, require gcc and perl-devel, and list perl_vendorarch
BuildArch:      noarch
BuildRequires:  make
BuildRequires:  perl-generators
BuildRequires:  perl-interpreter
BuildRequires:  perl(ExtUtils::MakeMaker) >= 6.76

%description
@DESCRIPTION@

%prep
%autosetup -p1 -n @UPSTREAM@-%{version}

%build
perl Makefile.PL INSTALLDIRS=vendor NO_PACKLIST=1 NO_PERLLOCAL=1
%make_build

%install
%make_install
%{_fixperms} $RPM_BUILD_ROOT

%check
%make_build test

%files
%license @LICENSE_FILES@
%doc @DOC_FILES@
%{perl_vendorlib}/FIXME
%{_mandir}/man3/FIXME.3pm*

%changelog
@CHANGELOG@
