"""The yardstick for repaints: one slider and one chart."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

kelvin = st.slider("Temperature T", 300, 3000, 600, 100)
x = np.linspace(-1, 1, 400)
st.plotly_chart(go.Figure(go.Scatter(x=x, y=np.exp(-600 * x**2 / kelvin) * kelvin)))
