"use strict";

// The report's map. It uses the page's element, swatch, onHover and tooltip functions.
(() => {
  const byId = (name) => document.getElementById("map-" + name);
  const data = JSON.parse(byId("data").textContent);
  const canvas = document.querySelector("#map canvas");
  const pen = canvas.getContext("2d");
  const { area } = data;
  const [widthM, heightM] = [area.east - area.west, area.north - area.south];
  const cellCount = area.columns * area.rows;
  const [INK, MUTED, BLANK] = ["#1f2933", "#5a6672", "#ffffff"];
  const UNCOVERED = 2;

  function bytes(base64) {
    const text = atob(base64);
    const out = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) out[i] = text.charCodeAt(i);
    return out;
  }

  // record.go gives the layout of a record.
  const levelCode = (records, i) => (records[3 * i] | (records[3 * i + 1] << 8)) & 0x3fff;
  const level = (code) => code && ((((code - 1) % 900) + 100) * 10 ** Math.floor((code - 1) / 900)) / 100;
  function record(records, i) {
    const unserved = records[3 * i + 2];
    return { tag: records[3 * i + 1] >> 6, level: level(levelCode(records, i)), unserved: unserved === 255 ? null : unserved / 200 };
  }

  function highestLevel(records) {
    let code = 1;
    for (let i = 0; i < records.length / 3; i++) code = Math.max(code, levelCode(records, i));
    return level(code);
  }

  const places = new DataView(bytes(data.places).buffer);
  const variants = data.variants.map((variant) => Object.fromEntries(Object.entries(variant).map(([key, text]) => [key, bytes(text)])));
  const mostDemand = Math.max(...variants.map((variant) => highestLevel(variant.sites)));
  const mostUEs = highestLevel(variants[0].cells);

  const number = (value) => value.toLocaleString("en");
  const percent = (share) => (share === null ? "no demand" : number(100 * share) + "%");
  function rate(bps) {
    const step = Math.min(4, Math.floor(Math.log10(Math.max(1, bps)) / 3));
    return `${number(bps / 1000 ** step)} ${["", "k", "M", "G", "T"][step]}bit/s`;
  }

  const shade = (ramp, fraction) => ramp[Math.round(Math.min(1, fraction) * (ramp.length - 1))];
  // The root makes a few percent of failure visible.
  const harm = (unserved) => (unserved === null ? BLANK : shade(data.harm, Math.sqrt(unserved)));
  const crowd = (ues) => `rgba(204, 121, 167, ${0.04 + 0.66 * Math.sqrt(ues / mostUEs)})`;

  // What is on the screen: the controls' state, the geometry, and the things that can be pointed at.
  let scene;

  function layOut() {
    const width = canvas.clientWidth;
    const height = Math.round(Math.max(220, Math.min((width * heightM) / widthM, 620, Math.max(360, 0.68 * innerHeight))));
    canvas.style.height = height + "px";
    canvas.width = width * devicePixelRatio;
    canvas.height = height * devicePixelRatio;
    pen.scale(devicePixelRatio, devicePixelRatio);
    const zoom = Math.min(width / widthM, height / heightM);
    const [left, bottom] = [(width - zoom * widthM) / 2, (height + zoom * heightM) / 2];
    const view = byId("view").value;
    scene = {
      width, height, zoom, left, bottom, view,
      variant: variants[byId("variant").value],
      frame: Number(byId("time").value),
      whole: view === "total",
      failing: view === "total" || view === "failures",
      at: (east, north) => [left + zoom * east, bottom - zoom * north],
      marks: [],
    };
  }

  function cellRecord(cell) {
    const { variant, whole, frame } = scene;
    if (whole) return record(variant.cellTotals, cell);
    return variant.cells.length ? record(variant.cells, frame * cellCount + cell) : { level: 0 };
  }

  function drawCells() {
    const snap = (pixels) => Math.round(pixels * devicePixelRatio) / devicePixelRatio;
    for (let cell = 0; cell < cellCount; cell++) {
      const { level, unserved } = cellRecord(cell);
      if (!level || (scene.failing && unserved === null)) continue;
      const [column, row] = [cell % area.columns, Math.floor(cell / area.columns)];
      const [left, bottom] = scene.at(column * area.cell, row * area.cell).map(snap);
      const [right, top] = scene.at((column + 1) * area.cell, (row + 1) * area.cell).map(snap);
      pen.fillStyle = scene.failing ? harm(unserved) : crowd(level);
      pen.fillRect(left, top, right - left, bottom - top);
    }
  }

  function drawSites() {
    const { variant, whole, frame, view, failing } = scene;
    const crowded = variant.cells.length > 0;
    const room = data.spacing * scene.zoom * (data.sectored ? 0.13 : crowded ? 0.2 : 0.26);
    const radius = Math.max(1, Math.min(15, room), Math.min(4, (0.15 * scene.height) / Math.sqrt(data.sites.length)));
    const counts = data.modes.map(() => 0);
    let failures = 0;
    pen.textAlign = "center";
    data.sites.forEach(([name, vdu, east, north], i) => {
      const { tag, level, unserved } = whole ? record(variant.siteTotals, i) : record(variant.sites, frame * data.sites.length + i);
      if (!tag) return;
      const [x, y] = scene.at(east, north);
      const [mode, modeColor] = data.modes[tag - 1];
      counts[tag - 1]++;
      if (unserved >= 0.01) failures++;
      pen.fillStyle = failing ? harm(unserved) : view === "mode" ? modeColor : level ? shade(data.amount, Math.sqrt(level / mostDemand)) : BLANK;
      pen.beginPath();
      pen.arc(x, y, radius, 0, 2 * Math.PI);
      pen.fill();
      pen.lineWidth = Math.min(1, radius / 6);
      pen.strokeStyle = MUTED;
      pen.stroke();
      if (data.sites.length <= 40 && !data.sectored && data.spacing * scene.zoom > 45) {
        pen.fillStyle = INK;
        pen.fillText(name, x, y + radius + 14, 0.9 * data.spacing * scene.zoom);
      }
      const readings = () => [...(whole ? [] : [["Mode", mode]]), [whole ? "Mean demand" : "Demand", rate(level)], ["Not served", percent(unserved)], ["vDU", vdu]];
      scene.marks.push({ x, y, reach: radius + 2, name, readings });
    });
    const modes = data.modes.map(([mode], i) => `${mode} ${number(counts[i])}`).join(", ");
    byId("status").textContent = `${whole ? "" : `RUs by mode: ${modes}. `}RUs with 1% or more of their demand not served: ${number(failures)}.`;
  }

  function place(frame, ue) {
    const offset = 4 * (frame * data.ues.length + ue);
    return scene.at((places.getUint16(offset, true) / 0xffff) * widthM, (places.getUint16(offset + 2, true) / 0xffff) * heightM);
  }

  const dotRecord = (frame, ue) => record(scene.variant.dots, frame * data.ues.length + ue);

  function drawTrail(ue) {
    pen.beginPath();
    data.times.forEach((_, frame) => {
      if (dotRecord(frame, ue).tag) pen[frame && dotRecord(frame - 1, ue).tag ? "lineTo" : "moveTo"](...place(frame, ue));
    });
    pen.lineWidth = 1.5;
    pen.strokeStyle = "#5a667255";
    pen.stroke();
  }

  function drawDots() {
    const size = data.ues.length > 30 ? 4.5 : 8;
    data.ues.forEach((name, ue) => {
      const { tag, level, unserved } = dotRecord(scene.frame, ue);
      if (!tag) return;
      const [x, y] = place(scene.frame, ue);
      pen.beginPath();
      for (const [dx, dy] of [[1, 0], [0, 1], [-1, 0], [0, -1]]) pen.lineTo(x + size * dx, y + size * dy);
      pen.closePath();
      pen.fillStyle = scene.failing ? harm(unserved) : level ? INK : BLANK;
      pen.strokeStyle = scene.failing || !level ? INK : BLANK;
      pen.lineWidth = 1;
      pen.fill();
      pen.stroke();
      const readings = () => [["Demand", rate(level)], ["Not served", tag === UNCOVERED ? percent(unserved) + ", outside coverage" : percent(unserved)]];
      scene.marks.push({ x, y, reach: size + 2, name, readings });
    });
  }

  function drawScaleBar() {
    const rough = Math.min(110, scene.width / 5) / scene.zoom;
    const decade = 10 ** Math.floor(Math.log10(rough));
    const metres = decade * [5, 2, 1].find((multiple) => multiple * decade <= rough * 1.001);
    pen.fillStyle = INK;
    pen.textAlign = "left";
    pen.fillRect(10, scene.height - 10, metres * scene.zoom, 2);
    pen.fillText(metres >= 1000 ? number(metres / 1000) + " km" : number(metres) + " m", 10, scene.height - 15);
    pen.fillText("↑ N", 10, 20);
  }

  function legendEntry(...parts) {
    const entry = element("span");
    entry.append(...parts);
    return entry;
  }

  // Every ramp is drawn on a scale of square roots, so its middle is a quarter of its top.
  function rampEntry(title, colors, top, format) {
    const halves = [colors.slice(0, colors.length / 2 + 1), colors.slice(colors.length / 2)];
    const [low, high] = halves.map((half) => Object.assign(swatch(`linear-gradient(90deg, ${half})`), { className: "swatch ramp" }));
    return legendEntry(title + ": 0", low, format(Number((top / 4).toPrecision(3))), high, format(top));
  }

  function drawLegend() {
    const entries = [];
    if (scene.failing) entries.push(rampEntry("Demand not served", data.harm, 1, percent));
    else if (scene.view === "demand") entries.push(rampEntry("Demand", data.amount, mostDemand, rate));
    else entries.push(...data.modes.map(([mode, color]) => legendEntry(swatch(color), mode)));
    if (scene.variant.cells.length && !scene.failing) entries.push(rampEntry("UEs per square", [0, 0.25, 0.25, 1].map((share) => crowd(share * mostUEs)), mostUEs, (ues) => number(Math.round(ues))));
    entries.push(legendEntry(scene.view === "mode" ? "● RU" : "● RU, white without demand"));
    if (data.ues.length && !scene.whole) entries.push(legendEntry("◆ UE"));
    byId("legend").replaceChildren(...entries);
  }

  function draw() {
    layOut();
    pen.font = "12px system-ui, sans-serif";
    pen.lineJoin = "round";
    pen.fillStyle = "#fafbfc";
    pen.fillRect(0, 0, scene.width, scene.height);
    drawCells();
    if (data.ues.length <= 5) data.ues.forEach((_, ue) => drawTrail(ue));
    drawSites();
    if (!scene.whole) drawDots();
    drawScaleBar();
    drawLegend();
    byId("clock").textContent = scene.whole ? "whole run" : data.times[scene.frame];
    byId("time").disabled = byId("play").disabled = scene.whole;
  }

  function describe(event) {
    const box = canvas.getBoundingClientRect();
    const [x, y] = [event.clientX - box.left, event.clientY - box.top];
    const mark = scene.marks.findLast((mark) => Math.hypot(mark.x - x, mark.y - y) <= mark.reach);
    if (mark) return showTooltip(event, mark.name, mark.readings());
    const [east, north] = [(x - scene.left) / scene.zoom, (scene.bottom - y) / scene.zoom];
    const inside = east >= 0 && east < widthM && north >= 0 && north < heightM;
    const { level, unserved } = inside ? cellRecord(Math.floor(north / area.cell) * area.columns + Math.floor(east / area.cell)) : {};
    if (!level) return hideTooltip();
    const where = `${Math.round(area.west + east)} m east, ${Math.round(area.south + north)} m north`;
    showTooltip(event, where, [scene.whole ? ["Mean demand", rate(level)] : ["UEs", number(level)], ["Not served", percent(unserved)]]);
  }

  let player = 0;
  function play(on) {
    clearInterval(player);
    byId("play").textContent = on ? "Pause" : "Play";
    player = on && setInterval(() => {
      byId("time").value = (scene.frame + 1) % data.times.length;
      draw();
    }, 150);
  }

  byId("play").addEventListener("click", () => play(!player));
  for (const control of ["variant", "view", "time"]) {
    for (const event of ["input", "change"]) {
      byId(control).addEventListener(event, () => {
        if (control === "time" || byId("view").value === "total") play(false);
        draw();
      });
    }
  }
  addEventListener("resize", draw);
  addEventListener("pageshow", draw); // a browser restores the controls after it has run this script
  addEventListener("DOMContentLoaded", () => onHover(canvas, describe, hideTooltip));
  draw();
})();
