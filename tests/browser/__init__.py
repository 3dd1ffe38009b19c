"""Pages in Chromium. It is a package, so that its browser ends before any other tier begins."""
