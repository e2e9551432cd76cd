// A small plot of one value over time.
/* global freshContext */
/* exported drawChart */
"use strict";

/**
 * Draws points [time, value] between two times, with the value at `now` as the headline.
 * A hole of over a second in the data is left as a hole.
 */
function drawChart(canvas, { title, unit, digits, colour, points, from, to, now }) {
  const pen = freshContext(canvas);
  const [left, right, top, bottom] = [44, canvas.clientWidth - 12, 36, canvas.clientHeight - 22];
  const shown = points.filter(([time, value]) => time >= from && Number.isFinite(value));
  const latest = shown.findLast(([time]) => time <= now && time > now - 1.5);
  const headline = latest ? `${latest[1].toFixed(digits)} ${unit}` : "–";
  canvas.setAttribute("aria-label", `${title}: ${headline}`);

  const low = shown.reduce((least, [, value]) => Math.min(least, value), 0);
  const high = 1.1 * shown.reduce((most, [, value]) => Math.max(most, value), 10 ** (1 - digits));
  const x = (time) => left + ((time - from) / (to - from)) * (right - left);
  const y = (value) => bottom - ((value - low) / (high - low)) * (bottom - top);

  pen.fillStyle = "#e3e8ee";
  [0, high].forEach((value) => pen.fillRect(left, Math.round(y(value)), right - left, 1));
  if (now < to) pen.fillRect(x(now) - 1, top, 2, bottom - top);
  Object.assign(pen, { fillStyle: "#5a6878", textAlign: "left" });
  pen.fillText(title, 12, 21);
  pen.font = "11px system-ui, sans-serif";
  pen.textAlign = "right";
  [0, high].forEach((value) => pen.fillText(value ? value.toFixed(digits) : "0", left - 6, y(value) + 4));
  pen.fillText(`${Math.round(to - from)} s shown`, right, bottom + 15);
  Object.assign(pen, { fillStyle: "#16222f", font: "600 15px system-ui, sans-serif" });
  pen.fillText(headline, right, 22);

  pen.beginPath();
  shown.forEach(([time, value], i) =>
    i && time - shown[i - 1][0] < 1 ? pen.lineTo(x(time), y(value)) : pen.moveTo(x(time), y(value)),
  );
  Object.assign(pen, { strokeStyle: colour, lineWidth: 1.8 });
  pen.stroke();
}
