// Lists sideways scrolling, text below the WCAG AA contrast, and controls too small for a finger.
(() => {
  const channels = (colour) => colour.match(/[\d.]+/g).map(Number);
  const linear = (level) => (level <= 10 ? level / 3294 : ((level / 255 + 0.055) / 1.055) ** 2.4);
  const luminance = (colour) => [0.2126, 0.7152, 0.0722].reduce((sum, weight, i) => sum + weight * linear(channels(colour)[i]), 0.05);
  const ground = (node) => {
    const colour = getComputedStyle(node).backgroundColor;
    return channels(colour)[3] === 0 ? ground(node.parentElement) : colour;
  };
  const faults = document.documentElement.scrollWidth > document.documentElement.clientWidth ? ["the page scrolls sideways"] : [];
  for (const node of document.querySelectorAll("body *")) {
    if (!node.checkVisibility() || node.closest(".unseen")) continue;
    const text = [...node.childNodes].find((child) => child.nodeType === Node.TEXT_NODE && child.data.trim());
    const behind = node.matches(".bar span") ? node.closest(".card") : node;
    const pair = [getComputedStyle(node).color, ground(behind)].map(luminance);
    if (text && Math.max(...pair) / Math.min(...pair) < 4.5) faults.push(`low contrast: ${text.data}`);
    if (node.matches("button, select, .button, nav a, input:not([type=checkbox])") && node.offsetHeight < 24) faults.push(`too small: ${node.outerHTML}`);
  }
  return faults.join("; ");
})()
