// Plays a Film on the Plotly chart above it, with no call to the server.
export default function ({ data, parentElement: root, setTriggerValue }) {
  const part = (name) => root.querySelector(`#${name}`);
  const chart = () => document.querySelector(`.st-key-${data.chart} .js-plotly-plot`);
  const last = data.captions.length - 1;
  const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
  let step = data.step;
  let playing = false;
  let frame = 0;
  let resting = 0;

  // Each leg of a path takes the same time, whatever the units of the axes.
  function along(values, share) {
    const position = share * (values.length - 1);
    const leg = Math.floor(position);
    if (share >= 1 || values.length < 2) return values;
    const tip = values[leg] + (position - leg) * (values[leg + 1] - values[leg]);
    return [...values.slice(0, leg + 1), tip];
  }

  // Until a path has arrived, the other traces still show the step before.
  function draw(share) {
    const plot = chart();
    const points = (axis) =>
      data.tracks.map((track) => {
        if (track.travels) return along(track[axis].slice(...track.spans[step]), share);
        const shown = share < 1 ? step - 1 : step;
        return shown < 0 ? [] : track[axis].slice(...track.spans[shown]);
      });
    const traces = data.tracks.map((track) => track.trace);
    if (plot?.data) window.Plotly.restyle(plot, { x: points("x"), y: points("y") }, traces);
  }

  function label() {
    part("play").textContent = playing ? "Pause" : "Play";
    part("position").value = step;
    part("caption").textContent = data.captions[step];
    part("caption").setAttribute("aria-live", playing ? "off" : "polite");
    document.body.toggleAttribute("data-film-ahead", data.reports && step !== data.step);
    root.now = { step, playing };
  }

  function halt() {
    cancelAnimationFrame(frame);
    clearTimeout(resting);
    playing = false;
  }

  // The address then leads to this very step.
  function record() {
    const address = new URL(location);
    address.searchParams.set("step", step + 1);
    history.replaceState(history.state, "", address);
  }

  // The page follows once the clicks have stopped.
  function report() {
    resting = setTimeout(() => {
      root.reported = step;
      setTriggerValue("rest", step);
    }, 300);
  }

  function show(next, gradually) {
    cancelAnimationFrame(frame);
    step = Math.max(0, Math.min(last, next));
    label();
    const time = data.pace / Math.min(1 + step / 5, data.captions.length > 12 ? 4 : 1);
    const travel = gradually && !calm && data.tracks.some((track) => track.travels) ? 0.7 : 0;
    const began = performance.now();
    let arrived = !travel;
    draw(arrived ? 1 : 0);
    frame = requestAnimationFrame(function tick() {
      const spent = (performance.now() - began) / time;
      if (!arrived) draw(Math.min(spent / travel, 1));
      arrived = spent >= travel;
      if (!arrived || (playing && spent < 1)) frame = requestAnimationFrame(tick);
      else if (playing && step < last) show(step + 1, true);
      else if (playing) go(step, false);
    });
  }

  function go(next, gradually) {
    halt();
    show(next, gradually);
    if (!data.reports) record();
    else if (step !== data.step) report();
  }

  part("position").max = last;
  part("position").oninput = (event) => go(Number(event.target.value), false);
  part("back").onclick = () => go(step - 1, false);
  part("next").onclick = () => go(step === last ? 0 : step + 1, true);
  part("play").onclick = () => {
    if (playing) return go(step, false);
    halt();
    playing = true;
    show(step === last ? 0 : step + 1, true);
  };
  // An unchanged film is not drawn again by Streamlit, so it still shows the last step played.
  const film = JSON.stringify([data.step, data.tracks]);
  if (root.film === film) draw(1);
  root.film = film;
  root.halt?.();
  root.halt = halt;
  // The answer to a report must not undo what the visitor has done since.
  const since = root.reported === data.step ? root.now : null;
  root.reported = null;
  playing = Boolean(since?.playing);
  if (playing) show(since.step, false);
  else if (since && since.step !== step) go(since.step, false);
  else label();
  return () => {
    halt();
    document.body.removeAttribute("data-film-ahead");
  };
}
