"""Replaces PyInstaller's hook, so that unused plugins never pull in QML, GTK and the like."""

from PyInstaller.utils.hooks.qt import add_qt6_dependencies

from build_scripts.contents import is_wanted_plugin

hiddenimports, plugins, _translations = add_qt6_dependencies(__file__)
binaries = [(source, folder) for source, folder in plugins if is_wanted_plugin(source)]
