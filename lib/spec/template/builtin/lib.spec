Name:           @NAME@
Version:        @VERSION@
Release:        @RELEASE@
Summary:        @SUMMARY@

License:        @LICENSE@
URL:            @URL@
Source0:        FIXME

@BUILD_REQUIRES@
BuildRequires:  make

%description
@DESCRIPTION@

%package devel
Summary:        Headers and link libraries of %{name}
Requires:       %{name}%{?_isa} = %{version}-%{release}

%description devel
What a program needs in order to be compiled against %{name}.

%prep
%autosetup -p1

%build
@BOOTSTRAP@
%configure --disable-static
%make_build

%install
%make_install
find $RPM_BUILD_ROOT -name '*.la' -delete

%check
%make_build check

%files
%license @LICENSE_FILES@
%doc @DOC_FILES@
# The soname is spelled out, so that a change of it stops the build.
%{_libdir}/libFIXME.so.FIXME{,.*}

%files devel
%{_includedir}/FIXME
%{_libdir}/libFIXME.so

%changelog
@CHANGELOG@
