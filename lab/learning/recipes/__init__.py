"""Recipes: YAML files of training stages, which rebuild networks from nothing."""
