// Any picture that the browser can read, as a Y4M film of one frame.

const WIDTH = 720;
const SCREEN_ASPECT = 4 / 3;

/** It keeps its shape on a 4:3 screen, with black beside it or above and below. */
export async function filmOf(file, rows) {
  const bitmap = await createImageBitmap(file).catch(() => {
    throw new Error(`${file.name}: the browser cannot read this picture`);
  });
  const shape = bitmap.width / bitmap.height / SCREEN_ASPECT;
  const width = WIDTH * Math.min(1, shape);
  const height = rows * Math.min(1, 1 / shape);
  const context = new OffscreenCanvas(WIDTH, rows).getContext('2d');
  context.fillRect(0, 0, WIDTH, rows);
  context.imageSmoothingQuality = 'high';
  context.drawImage(bitmap, (WIDTH - width) / 2, (rows - height) / 2, width, height);
  const { data } = context.getImageData(0, 0, WIDTH, rows);

  // BT.601, with black at 16 and white at 235.
  const count = WIDTH * rows;
  const planes = new Uint8ClampedArray(3 * count);
  for (let i = 0; i < count; i++) {
    const red = data[4 * i] / 255;
    const blue = data[4 * i + 2] / 255;
    const luma = 0.299 * red + 0.587 * data[4 * i + 1] / 255 + 0.114 * blue;
    planes[i] = 16 + 219 * luma;
    planes[count + i] = 128 + 224 * (blue - luma) / 1.772;
    planes[2 * count + i] = 128 + 224 * (red - luma) / 1.402;
  }
  const header = `YUV4MPEG2 W${WIDTH} H${rows} F25:1 Ip C444 XCOLORRANGE=LIMITED\nFRAME\n`;
  return new File([header, planes], `${file.name}.y4m`);
}
