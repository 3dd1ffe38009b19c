"""Charts of the models, on which runs and measurements can be laid."""
