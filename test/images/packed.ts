// One 90 × 12 pattern, packed by other programs in the ways that the tests cannot write themselves.

export const pattern = (x, y) => Number((x - 40) ** 2 + 25 * (y - 5) ** 2 < 700 !== x < y);

const bytes = (text) => Buffer.from(text, 'base64');

/** Strips by libtiff 4.5; xz and bzip2 by Python. */
export const PACKED = {
  group3: bytes(`
    ABGwYKgATVAw0xsAE16w2zAAJrBgyqwATVoBTUAAmp0A3CAAmpUBTUAAmo6AyqwATUVAbZgAE1E0DTGwATUIDBgqABNQu9Q=`),
  group3Mixed: bytes(`
    AAGNgwVAARNUQYacAAGa9YbZgAFYIHABmrQCmoABWnABmpUBTUAAAVtQAZqKgNswAAFZ0DTgAZqEBgwVAAFYwA==`),
  group4: bytes(`
    I2DEmqIMNPZrDb2CB7T2ntrbWwYLZ0DT2QYMbGACACA=`),
  zstd: bytes(`
    KLUv/QBgpQIAoAABAAEBAAEAAAEAAQAAAQABAAEAJ6AAPwADDboBeeQ6UybIBl+DTgKGIBxDSUkYKF5Je21GdVWEz4CMGsQo0ViD46iAJJRCi4RL
    GTs3daWRNDEH`),
  lzw: bytes(`
    gAAgUDgkFg0HggBhULhkNhUIiERiUDAMTiMOjEZjUNi0dgsPjwAjcjkkbkMThcWksrlkYk8IhkSlszmkvg0cmE0nUsm0JnEHndBk09ikOiFCpExo
    lFo0XpM1pcfjMdp9DqNAjVLmdXk8jrlfsAAgIA==`),
  floatDifferences: bytes(`
    eJztl0ESwyAIRb2ZV/tX82adlrQNiiDYhTF9i4gEXLxxHE1JJ9eJYjQMAzOxE1n21uhtsYQDctpeeaDkcuTW14DjN5prTO1YR+klyJUsh2SiqxqV
    LIhVCu6GlXl6LXzqpCcaiamCXKURaFmWl9jCZl46ovH5sMBDqGlNyOyMaG0/z4kOtCzLITYuWjufT8P/fCZiZ7R+3+Bjuvt9gyhyuo95f24CYaZ3
    bsRX6OCDZfg9CCGS/6tlm3Dy+LMXNQExvCsPXX0sAQ==`),
  runs: bytes(`
    GwYKgDVAw0xsNesNswA1gwZVYDVoBTUANToBuEA1KgKagDUdAZVYNRUBtmA1E0DTGzUIDBgqNQu9QA==`),
  xz: bytes(`
    /Td6WFoAAATm1rRGAgAhARYAAAB0L+Wj4AQ3AENdAABuGElyuBUgrYc4MdopnC+x2EDzdYYDLEgXA6EnwSj353P6P9ZDV2Xqvdtre/ZrunsVKDB9
    pi/IKhjBYbrE3oqJuwAAAFliqg2g7DM/AAFfuAgAAADFBY7bscRn+wIAAAAABFla`),
  bzip2: bytes(`
    QlpoOTFBWSZTWa6cf6sAAAp8AH+yHkSCgqAAAAggAEhpoRAAD2qCRUBk00Bk9QxDzL2NzVChQ+C5G+jBgBkAiyISdIxNruCKUi2DN0kKqYwY0JjG
    k/xdyRThQkK6cf6s`),
};

/** The appended data of VTK 9.1, with LZ4. */
export const LZ4_VTI = `
  AQAAAACAAAA4BAAAxAAAAA==FgEBAB8AAQA7D1kADQYgAAMCAA9/ABYDMAAMMgAAEgAPAgAMD2MADQQ/AAcoAAQTAA8CABAHNgANAgADPwAFGAAD
  EAAPAgAXBToADAIAAkMABRYAAg8ADwIAGgU8AAsCAAFFAAUUAAEOAA8CAB0FPgAKAgAARwAHEgAADwAPAgAcBz4ACQIADBsAD1cAHAs+AAgCAA8b
  AAAAMAAPAgAUCEoADAIAHAERAAICAA9aABACKQAPAgAnDWMAD0sAEVAAAAAAAA==`;
