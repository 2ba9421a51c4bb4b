"use strict";

// Users' text only ever enters the page here, as textContent.
function element(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

function swatch(color) {
  const block = element("span", "", "swatch");
  block.style.background = color;
  return block;
}

// Each reading is [name, value] or [name, value, colour].
function showTooltip(event, title, readings) {
  const tooltip = document.getElementById("tooltip");
  tooltip.replaceChildren(element("strong", title));
  for (const [name, value, color] of readings) {
    const row = tooltip.appendChild(element("div"));
    if (color) row.append(swatch(color));
    row.append(element("span", name), element("output", value));
  }
  tooltip.hidden = false;
  tooltip.style.left = "0";
  const beside = (at, size, room) => Math.max(4, at + size + 20 < room ? at + 14 : at - size - 14) + "px";
  tooltip.style.top = beside(event.clientY, tooltip.offsetHeight, innerHeight);
  tooltip.style.left = beside(event.clientX, tooltip.offsetWidth, innerWidth);
}

function hideTooltip() {
  document.getElementById("tooltip").hidden = true;
}

// A finger has no hover: its tap shows the tooltip, which stays until the page scrolls.
function onHover(target, show, hide) {
  target.addEventListener("pointermove", show);
  target.addEventListener("pointerdown", show);
  target.addEventListener("pointerleave", (event) => event.pointerType === "touch" || hide());
  addEventListener("scroll", hide, { passive: true });
}

// A lone point within reach wins over the strip that it lies in.
function nearestSpot(spots, x, y) {
  let nearest = null;
  let least = 24;
  for (const spot of spots) {
    const [left, top, right, bottom] = spot;
    const bonus = left === right && top === bottom ? 6 : 0;
    const distance = Math.hypot(Math.max(left - x, 0, x - right), Math.max(top - y, 0, y - bottom)) - bonus;
    if (distance < least) [nearest, least] = [spot, distance];
  }
  return nearest;
}

function setUpFigure(figure) {
  const svg = figure.querySelector("svg");
  const mark = figure.appendChild(element("div"));
  let hover;
  const hide = () => {
    mark.className = "";
    mark.removeAttribute("style");
    hideTooltip();
  };
  const show = (event) => {
    hover ??= JSON.parse(figure.querySelector("script").textContent);
    const box = svg.getBoundingClientRect();
    const zoom = box.width / svg.viewBox.baseVal.width;
    const spot = nearestSpot(hover.spots ?? [], (event.clientX - box.left) / zoom, (event.clientY - box.top) / zoom);
    if (!spot) return hide();
    const [left, top, right, bottom, title, readings] = spot;
    const inset = box.left - figure.getBoundingClientRect().left - figure.clientLeft;
    mark.className = left === right && top === bottom ? "spot point" : "spot";
    mark.style.cssText = `left:${inset + left * zoom}px;top:${inset + top * zoom}px;width:${(right - left) * zoom}px;height:${(bottom - top) * zoom}px`;
    showTooltip(event, title, readings.map(([key, value]) => [hover.keys[key][0], value, hover.keys[key][1]]));
  };
  onHover(svg, show, hide);
  figure.querySelector("button").addEventListener("click", () => {
    const href = "data:image/svg+xml," + encodeURIComponent(new XMLSerializer().serializeToString(svg));
    Object.assign(element("a"), { href, download: figure.dataset.file }).click();
  });
}

addEventListener("DOMContentLoaded", () => document.querySelectorAll("figure[data-file]").forEach(setUpFigure));
