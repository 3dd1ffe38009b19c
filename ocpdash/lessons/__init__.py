"""Five lessons of about ten minutes. Every number in an answer is computed."""

from ocpdash.lessons import collapse, evidence, heat, helmholtz, image

LESSONS = (helmholtz.LESSON, image.LESSON, collapse.LESSON, heat.LESSON, evidence.LESSON)
