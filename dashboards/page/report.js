const waiting = Object.entries(JSON.parse(document.getElementById("figures").textContent));

function drawNext() {
  const [key, figure] = waiting.shift();
  Plotly.newPlot(key, figure.data, figure.layout, { displayModeBar: false, doubleClick: "reset" });
}

// One at a time, so that the answer can be read while the rest is drawn.
function drawInTurn() {
  if (waiting.length) {
    drawNext();
    setTimeout(drawInTurn);
  } else {
    document.body.dataset.drawn = "all";
  }
}

addEventListener("beforeprint", () => {
  while (waiting.length) drawNext();
});
drawInTurn();
