# shellcheck shell=bash
# Finds or installs what the other scripts need. They source it from the project's root.

# The cargo profile of scripts/reproduce and scripts/test. `dev` builds sooner, and runs slower.
export REGFRAME_PROFILE=${REGFRAME_PROFILE:-release}

say() { printf '%s\n' "$*" >&2; }

need_cargo() {
    command -v cargo >/dev/null && return
    say "Rust is missing. Install it from https://rustup.rs and run this again."
    exit 1
}

# Installs Debian packages, or fails where there is no apt or no right to use it.
apt_install() {
    command -v apt-get >/dev/null || return 1
    local root=(env DEBIAN_FRONTEND=noninteractive)
    if [ "$(id -u)" != 0 ]; then
        command -v sudo >/dev/null || return 1
        # Only a terminal can answer a request for a password.
        if [ -t 0 ]; then root=(sudo "${root[@]}"); else root=(sudo -n "${root[@]}"); fi
    fi
    say "Installing $*."
    "${root[@]}" apt-get update -qq >&2 || say "Trying with the package lists as they are."
    "${root[@]}" apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

# Takes pairs of a command and its Debian package, and installs the missing ones or exits.
need_commands() {
    local missing=()
    while [ $# -gt 0 ]; do
        command -v "$1" >/dev/null || missing+=("$2")
        shift 2
    done
    [ ${#missing[@]} = 0 ] || apt_install "${missing[@]}" || {
        say "Cannot install what is needed. On Debian: sudo apt-get install ${missing[*]}"
        exit 1
    }
}

# Takes packages of Debian 12, and installs them if any is missing, or exits.
need_packages() {
    dpkg -s "$@" >/dev/null 2>&1 || apt_install "$@" || {
        say "Cannot install what is needed. On Debian 12: sudo apt-get install $*"
        exit 1
    }
}

# Makes target/venv with the packages of a requirements file, and puts it first on the PATH.
need_python() {
    need_commands python3 python3
    python3 -c 'import ensurepip' 2>/dev/null || apt_install python3-venv
    [ -x target/venv/bin/pip ] || python3 -m venv target/venv
    target/venv/bin/pip install --quiet --disable-pip-version-check -r "$1"
    PATH=$PWD/target/venv/bin:$PATH
}

has_libclang() {
    local file
    for file in "${LIBCLANG_PATH:-/nonexistent}"/libclang* /usr/lib/llvm-*/lib/libclang.so \
        /usr/lib{,64}/libclang.so /Library/Developer/CommandLineTools/usr/lib/libclang.dylib; do
        [ -e "$file" ] && return
    done
    return 1
}

# Prints the Debian packages that a backend lacks.
lacking() {
    if [ "$1" = highs ]; then
        command -v cmake >/dev/null || echo cmake
        command -v c++ >/dev/null || echo g++
        command -v make >/dev/null || echo make
        has_libclang || echo libclang-dev
    else
        command -v pkg-config >/dev/null || echo pkg-config
        pkg-config --exists cbc 2>/dev/null || echo coinor-libcbc-dev
    fi
}

# Prints the command that gets a backend's prerequisites on this system.
advice() {
    local manager=apt-get candidate
    for candidate in brew pacman dnf apt-get; do
        command -v "$candidate" >/dev/null && manager=$candidate
    done
    case "$manager $1" in
    "brew highs") echo "xcode-select --install; brew install cmake" ;;
    "brew cbc") echo "brew install pkg-config cbc" ;;
    "pacman highs") echo "sudo pacman -S cmake gcc make clang" ;;
    "pacman cbc") echo "sudo pacman -S pkgconf coin-or-cbc" ;;
    "dnf highs") echo "sudo dnf install cmake gcc-c++ make clang-devel" ;;
    "dnf cbc") echo "sudo dnf install pkgconf coin-or-Cbc-devel" ;;
    *) echo "sudo apt-get install $(lacking "$1" | xargs)" ;;
    esac
}

# Prints, for cargo's --features, those of the given backends that can be built here.
backend_features() {
    local backend packages features=""
    for backend in "$@"; do
        read -ra packages <<<"$(lacking "$backend" | xargs)"
        [ ${#packages[@]} = 0 ] || apt_install "${packages[@]}" || true
        if [ -z "$(lacking "$backend")" ]; then
            features+="regframe/$backend,"
        else
            say "Going on WITHOUT $backend; the embedded microlp is still there. To get $backend:"
            say "    $(advice "$backend")"
        fi
    done
    echo "${features%,}"
}

# Builds regframe, with HiGHS if it can, and prints its path, which the user's settings of cargo may move.
build_program() {
    need_cargo
    local features
    features=$(backend_features highs)
    say "Building regframe. The first build takes a few minutes."
    cargo build --profile "$REGFRAME_PROFILE" --locked --package regframe --features "$features" \
        --message-format json-render-diagnostics | sed -n 's/.*"executable":"\([^"]*\)".*/\1/p'
}

# Prints the flags that skip the ignored tests which cannot run here, given cargo's --features. Their
# reason for being ignored begins with "needs", and names a backend or the variable for some data.
skip_flags() {
    grep -rh -A3 --include='*.rs' 'ignore = "needs' crates | awk -v features="$1" '
        /ignore = "needs/ {
            reason = substr($0, index($0, "needs"))
            if (match(reason, /REGFRAME_[A-Z_]+/)) lacks = ENVIRON[substr(reason, RSTART, RLENGTH)] == ""
            else lacks = reason ~ /HiGHS or CBC/ && features == ""
        }
        lacks && match($0, /fn [a-z0-9_]+/) {
            name = substr($0, RSTART + 3, RLENGTH - 3)
            print "Skipping " name ", which " substr(reason, 1, index(reason, "\"") - 1) "." >"/dev/stderr"
            printf "--skip %s ", name
            lacks = 0
        }'
}
