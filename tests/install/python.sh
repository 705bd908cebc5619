#!/usr/bin/env bash
# Installs the Python package by each route into a new environment, and runs the programs of the docs there.
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"
wheel=$(realpath "$1")
unset PYTHONPATH

repository=$scratch/repository
copy_checkout "$repository"
make_repository "$repository"
cd "$scratch"
snippets python.md python py
snippets ../../README.md python readme.py
quietly "$PYTHON" -m venv environment
pip=(environment/bin/python -m pip --disable-pip-version-check)

installs() {
    quietly "${pip[@]}" install "$@"
    for program in python_1.py python_1.readme.py; do quietly environment/bin/python "$program"; done
    [ "$(environment/bin/python -c 'import tetrafreeq; print(tetrafreeq.__version__)')" = "$VERSION" ] || fail "the version"
    quietly "${pip[@]}" uninstall --yes tetrafreeq
}

echo "python: the wheel, without Rust"
PATH=/usr/bin:/bin CARGO=false installs "$wheel"

echo "python: the checkout"
installs "$repository"

echo "python: a git URL"
# A clone has new times. As in copy_checkout, cargo must see the old ones, or it would compile the crate again.
cat >cargo <<SCRIPT
#!/usr/bin/env bash
git ls-files -z | while read -rd '' file; do touch -r "$repository/\$file" "\$file"; done
exec $CARGO "\$@"
SCRIPT
chmod +x cargo
CARGO=$scratch/cargo installs "git+file://$repository"
echo "python: passed"
