#!/usr/bin/env bash
# Usage: build/old-glibc.sh FOLDER COMPILER
# Fills FOLDER with empty libraries that have this toolchain's glibc symbols as glibc 2.28 had them. A program that is linked
# with -L FOLDER then loads on RHEL 8 and Ubuntu 20.04, whatever built it.
set -euo pipefail

folder=$1
compiler=$2
newest_minor=28
mkdir -p "$folder"

# Prints "library version name type" for each symbol's newest version that is old enough.
old_symbols() {
    local library
    for library in libc.so.6 libm.so.6 libpthread.so.0 libdl.so.2; do
        readelf --wide --dyn-syms "$("$compiler" "-print-file-name=$library")" | awk -v library=$library '$7 != "UND" { print library, $4, $NF }'
    done | awk -v newest=$newest_minor '
        split($3, part, /@+GLIBC_/) == 2 && split(part[2], number, ".") >= 2 {
            name = part[1]
            rank = number[2] * 100 + number[3]
            if (number[2] > newest) {
                is_renewed[name] = 1
            } else if (rank > best[name]) {
                best[name] = rank; version[name] = part[2]; home[name] = $1; type[name] = $2
            }
        }
        END {
            for (name in version) {
                # What moved into libc in 2.32 and 2.34 got a new version there.
                if (is_renewed[name] && name ~ /^(pthread|sem)_/) home[name] = "libpthread.so.0"
                if (is_renewed[name] && name ~ /^dl/) home[name] = "libdl.so.2"
                # This one is linked in, not loaded.
                if (name != "pthread_atfork") print home[name], version[name], name, type[name]
            }
        }' | sort
}

old_symbols >"$folder/symbols"
for library in libc.so.6 libm.so.6 libpthread.so.0 libdl.so.2; do
    awk -v library=$library '$1 == library { print $4 ~ /FUNC/ ? "void " $3 "(void) {}" : $4 == "TLS" ? "__thread long " $3 ";" : "long " $3 " = 1;" }' \
        "$folder/symbols" >"$folder/stub.c"
    awk -v library=$library '$1 == library { names[$2] = names[$2] $3 "; " } END { for (each in names) print "GLIBC_" each " { " names[each] "};" }' \
        "$folder/symbols" >"$folder/stub.map"
    "$compiler" -w -fno-builtin -shared -nostdlib -fPIC "-Wl,-soname,$library" "-Wl,--version-script,$folder/stub.map" -o "$folder/$library" "$folder/stub.c"
done

"$compiler" -O2 -Wall -Wextra -Werror -fPIC -c -o "$folder/start.o" "$(dirname "$0")/old_glibc_start.c"
ln -sf libm.so.6 "$folder/libm.so"

# The real script adds the loader and the functions that are always linked in. Its libc is passed over for having our name.
echo "GROUP(\"$folder/libc.so.6\" \"$folder/libpthread.so.0\" \"$folder/libdl.so.2\" \"$("$compiler" -print-file-name=libc.so)\")" >"$folder/libc.so"
