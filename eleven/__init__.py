"""The command line, and `eleven.api` for your own tactics."""

from eleven._import_paths import serve_this_install

serve_this_install()
