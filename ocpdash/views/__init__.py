"""What each page draws from its settings, with no Streamlit in it."""
