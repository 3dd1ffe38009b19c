"""Figures as plain data for Plotly. Nothing here imports Streamlit."""
