from ocpdash.views.fields import *  # noqa: F403  (moved; import it from there)
