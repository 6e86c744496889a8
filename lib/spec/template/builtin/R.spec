%global r_library %{_datadir}/R/library

Name:           @NAME@
Version:        @VERSION@
Release:        @RELEASE@
Summary:        @SUMMARY@

License:        @LICENSE@
URL:            https://cran.r-project.org/package=@UPSTREAM@
Source0:        https://cran.r-project.org/src/contrib/@UPSTREAM@_%{version}.tar.gz

# FIXME: for compiled code, drop this line, and put the library under _libdir
BuildArch:      noarch
BuildRequires:  R-devel

%description
@DESCRIPTION@

%prep
%setup -q -c

%build

%install
install -d $RPM_BUILD_ROOT%{r_library}
R CMD INSTALL --library=$RPM_BUILD_ROOT%{r_library} @UPSTREAM@
rm -f $RPM_BUILD_ROOT%{r_library}/R.css

%check
R CMD check --no-manual @UPSTREAM@

%files
%{r_library}/@UPSTREAM@/

%changelog
@CHANGELOG@
