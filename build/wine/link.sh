#!/usr/bin/env bash
# Usage: build/wine/link.sh @RESPONSE_FILE, as `dotnet publish` runs Microsoft's linker.
# That linker and its C runtime are not to be had on Linux. This link takes lld, mingw and start.c, and is for tests only.
set -euo pipefail

compiler=x86_64-w64-mingw32-gcc
response=${1#@}
start=${response%.rsp}-start.o
is_library=0
arguments=(/nodefaultlib /merge:.CRT=.rdata)

while IFS= read -r argument; do
    case $argument in
        /DLL) is_library=1 arguments+=(/dll) ;;
        /OUT:* | /DEF:* | /OPT:* | /SUBSYSTEM:* | /STACK:* | /MERGE:*) arguments+=("$argument") ;;
        /[A-Z]*:* | */dllmain.obj) ;;
        /*.obj | /*.lib) arguments+=("$argument") ;;
        *.lib) arguments+=("$("$compiler" "-print-file-name=lib${argument%.lib}.a")") ;;
    esac
done < <(tr -d '"\r' <"$response" | sed -e '1s/^\xEF\xBB\xBF//' -e '/^\/[A-Z][A-Z]*[: ]/s/ \/\([A-Z][A-Z]\)/\n\/\1/g')

for library in ucrt mingwex shell32 synchronization gcc; do
    arguments+=("$("$compiler" "-print-file-name=lib$library.a")")
done

"$compiler" -O2 -Wall -Wextra -Werror -fno-builtin -D_UCRT "-DIS_LIBRARY=$is_library" -c -o "$start" "$(dirname "$0")/start.c"
exec lld-link /entry:start "$start" "${arguments[@]}"
