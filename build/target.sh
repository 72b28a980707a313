# shellcheck shell=bash disable=SC2034,SC2154
# Sourced by common.sh: what differs between the platforms that we build for.

own_target() {
    local system=linux processor=x64
    [[ $(uname -s) == Darwin ]] && system=osx
    [[ $(uname -m) == aarch64 || $(uname -m) == arm64 ]] && processor=arm64
    echo "$system-$processor"
}

# use_target [RID]: with no argument this machine, whose files go to artifacts/native and artifacts/host.
use_target() {
    target=${1:-$(own_target)}
    native=$artifacts/native${1:+-$1}
    hosts=$artifacts/host${1:+-$1}
    published=$artifacts/publish${1:+-$1}
    compiler=${CC:-cc}
    c_flags=(-std=gnu11 -O2 -Wall -Wextra -Werror)
    extractor=MetaFFI.Idl.Dotnet.dll
    program_suffix='' export_flag=-rdynamic system_file=system_unix.c host_libraries=(-pthread -ldl) publish_flags=() old_glibc=''

    # A folder of its own, since a restore for another platform replaces this one's.
    [[ -z ${1:-} ]] || publish_flags=(--runtime "$target" "-p:ArtifactsPath=$artifacts/cross")
    case $target in
        "$(own_target)") ;;
        linux-arm64)
            compiler=aarch64-linux-gnu-gcc
            publish_flags+=(-p:CppCompilerAndLinker=clang -p:ObjCopyName=aarch64-linux-gnu-objcopy)
            ;;
        win-x64)
            compiler=x86_64-w64-mingw32-gcc
            publish_flags+=(-p:DisableUnsupportedError=true -p:IlcUseEnvironmentalTools=true "-p:CppLinker=$root/build/wine/link.sh")
            ;;
        *) fail "cannot build for '$target' on this machine; the choices are $(own_target), linux-arm64 and win-x64" ;;
    esac

    case $target in
        osx-*) library_suffix=dylib nethost=libnethost.dylib shim_link_flags=(-lc) ;;
        win-*)
            library_suffix=dll nethost=nethost.dll program_suffix=.exe system_file=system_windows.c shim_link_flags=(-static)
            host_libraries=(-static -pthread "-Wl,-u,__intrinsic_setjmp,--defsym,_setjmp=__intrinsic_setjmp")
            export_flag=-Wl,--export-all-symbols
            extractor=MetaFFI.Idl.Dotnet.Managed.dll
            c_flags+=(-D_UCRT "-specs=$artifacts/ucrt.specs")
            ;;
        *)
            # .NET keeps pointers into the shim, so dlclose must leave it in place.
            library_suffix=so nethost=libnethost.so shim_link_flags=(-pthread -ldl "-Wl,-z,nodelete")
            old_glibc=$artifacts/old-glibc-$target
            ;;
    esac

    plugin_file=metaffi.idl.dll.$library_suffix
    runtime_file=xllr.dotnet.$library_suffix
    cli_file=metaffi-idl-dotnet$program_suffix
    # The shim is last, so that it is there only when all that it needs is.
    runtime_files=(MetaFFI.Runtime.Dotnet.{dll,runtimeconfig.json} "$extractor" NuGet.{Frameworks,Versioning}.dll
        System.IO.Hashing.dll "$nethost" "$runtime_file")
}

# prepare_target: checks for its tools, and makes what its links need.
prepare_target() {
    local tool tools=("$compiler") packages='gcc or clang (Debian: apt-get install build-essential)'
    case $target in
        "$(own_target)") ;;
        linux-arm64) tools+=(clang) packages='clang and gcc-aarch64-linux-gnu' ;;
        win-x64) tools+=(lld-link) packages='lld and gcc-mingw-w64-x86-64' ;;
    esac
    for tool in "${tools[@]}"; do
        command -v "$tool" >/dev/null || fail "a C toolchain for $target is missing: '$tool' is not on PATH. Install $packages"
    done

    mkdir -p "$artifacts"
    if [[ $target == win-* ]]; then
        # MetaFFI frees our buffers with the UCRT, and Debian's mingw links the older C runtime.
        "$compiler" -dumpspecs | sed 's/-lmsvcrt/-lucrt/g' >"$artifacts/ucrt.specs"
    elif [[ ! -e $("$compiler" -print-file-name=libc.so.6) ]]; then
        old_glibc=''
    elif is_stale "$old_glibc/libc.so" "$root"/build/old[-_]glibc*; then
        "$root/build/old-glibc.sh" "$old_glibc" "$compiler"
    fi
}
