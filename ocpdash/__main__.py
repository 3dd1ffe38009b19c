"""`python -m ocpdash` is `ocp-explorer`, wherever the system has put that command."""

from ocpdash.cli import main

main()
