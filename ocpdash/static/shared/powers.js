// Powers of ten, as plain text.

/** @param {number} power */
export const tenTo = (power) =>
  `10${String(power).replace(/./g, (sign) => "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"["-0123456789".indexOf(sign)])}`;
