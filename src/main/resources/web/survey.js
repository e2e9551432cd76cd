// The map that a robot is making, as a picture.
/* exported surveyIn */
"use strict";

const MAX_SURVEY_CELLS = 25e6;
/** Red, green, blue and opacity, by a cell's value. Unknown cells stay clear. */
const SURVEY_COLOURS = { 0: [255, 255, 255, 255], 100: [52, 64, 79, 255] };

/** Resolves to a map whose `picture` has one pixel a cell and covers its `extent`. Rejects a damaged message. */
async function surveyIn({ resolution, width, height, origin, cells }) {
  if (![resolution, origin[0], origin[1]].every(Number.isFinite) || !(width * height <= MAX_SURVEY_CELLS))
    throw new Error("not a survey");
  const image = new ImageData(width, height);
  const packed = Uint8Array.from(atob(cells), (letter) => letter.charCodeAt(0));
  const reader = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  for (let at = 0; at < width * height; ) {
    for (const value of (await reader.read()).value) {
      const colour = SURVEY_COLOURS[value];
      if (colour) image.data.set(colour, 4 * ((height - 1 - Math.floor(at / width)) * width + (at % width)));
      at++;
    }
  }
  const extent = [origin.slice(0, 2), [origin[0] + width * resolution, origin[1] + height * resolution]];
  return { obstacles: [], extent, picture: await createImageBitmap(image) };
}
