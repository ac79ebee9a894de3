"""Arrays to Plotly figures. Nothing here imports Streamlit."""
