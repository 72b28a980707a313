# shellcheck shell=bash disable=SC2154

run() {
    # qemu does not see writes to code through a second mapping.
    DOTNET_EnableWriteXorExecute=0 timeout 120 qemu-aarch64 -L /usr/aarch64-linux-gnu "$@"
}

path_there() {
    echo "$1"
}

refuses_this_machine() {
    METAFFI_HOME=$scratch/home says 'this installer is for Linux aarch64' bash "$artifacts"/packages/*-linux-aarch64.sh
}

check_what_all_platforms_share
check "the installer is for Arm alone" refuses_this_machine
