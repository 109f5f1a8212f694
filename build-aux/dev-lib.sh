# shellcheck shell=bash
# The steps that ./dev's commands share.

aux=$(dirname "${BASH_SOURCE[0]}")

# The distribution's own interpreter is the one that has its python3-* packages.
python=/usr/bin/python3
[ -x "$python" ] || python=python3

is_debian() {
    command -v dpkg-query >/dev/null && command -v apt-get >/dev/null
}

install_missing() {
    local package missing=() as_root=()

    for package in "$@"; do
        [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0

    echo "Installing: ${missing[*]}" >&2
    if [ "$(id -u)" -ne 0 ]; then
        if ! command -v sudo >/dev/null; then
            echo "There is no sudo here. As root, run: apt-get install ${missing[*]}" >&2
            exit 1
        fi
        as_root=(sudo)
    fi
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# A list has a Debian package on each line, and after it how to find the same thing on another distribution.
name_missing() {
    local package kind name missing=()

    while read -r package kind name; do
        case $kind in
        program) command -v "$name" >/dev/null ;;
        library) pkg-config --exists "$name" 2>/dev/null ;;
        module) "$python" -c "import $name" 2>/dev/null ;;
        esac || missing+=("$kind $name (in Debian: $package)")
    done < <(cat "$@")
    [ ${#missing[@]} -gt 0 ] || return 0

    echo "Install these with your distribution's package manager, then run this again:" >&2
    printf '  %s\n' "${missing[@]}" >&2
    exit 1
}

# need LIST...: the lists are in build-aux/packages.
need() {
    local list lists=() packages

    for list in "$@"; do
        lists+=("$aux/packages/$list.txt")
    done
    if is_debian; then
        mapfile -t packages < <(cut -d ' ' -f 1 "${lists[@]}")
        install_missing "${packages[@]}"
    else
        name_missing "${lists[@]}"
    fi
}

# Warnings are errors with the compiler that CI uses. Another may warn of new things, and must still build.
configure() {
    local folder=$1 werror=false
    shift

    [ ! -f "$folder/build.ninja" ] || return 0
    if grep -qs '^VERSION_CODENAME=bookworm' /etc/os-release; then
        werror=true
    fi
    meson setup "$folder" "$aux/.." "-Dwerror=$werror" "$@" >&2
}

firmware_option() {
    meson introspect "$1" --buildoptions |
        "$python" -c 'import json, sys; print(*(o["value"] for o in json.load(sys.stdin) if o["name"] == "firmware"))'
}

# with_firmware FOLDER LIST...: makes the images part of the build, unless -Dfirmware=disabled has been set.
with_firmware() {
    local folder=$1 option
    shift

    option=$(firmware_option "$folder")
    [ "$option" != disabled ] || return 0
    need "$@"
    [ "$option" = enabled ] || meson setup --reconfigure "$folder" "$aux/.." -Dfirmware=enabled >/dev/null
}

run_tests() {
    local folder=$1 status=0
    shift

    meson compile -C "$folder"
    rm -f "$folder/meson-logs/testlog.json"
    meson test -C "$folder" --print-errorlogs "$@" || status=$?
    "$python" "$aux/count-tests.py" "$folder/meson-logs/testlog.json" || status=$?
    return "$status"
}
