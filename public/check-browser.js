// Tells a browser that is too old for Floe so. This is plain ES5 outside the bundle, since such a browser may not even
// parse the bundle. Each test is of the newest feature that the page uses in one engine; docs/installing.md lists them.
(function () {
  var hasAll =
    typeof URL === "function" &&
    "canParse" in URL &&
    typeof AbortSignal === "function" &&
    "any" in AbortSignal &&
    typeof Intl === "object" &&
    "Segmenter" in Intl;
  if (hasAll) return;

  var root = document.getElementById("root");
  var notice = document.createElement("div");
  function add(tag, text) {
    var element = notice.appendChild(document.createElement(tag));
    element.textContent = text;
    element.style.margin = "0 0 16px";
    return element;
  }
  notice.setAttribute("role", "alert");
  notice.style.cssText = "max-width: 34em; margin: 15vh auto; padding: 0 24px; font: 16px/1.5 system-ui, sans-serif";
  add("h1", "This browser is too old for Floe").style.fontSize = "24px";
  add("p", "Floe needs Chrome or Edge 120, Firefox 125, Safari 17.4, or a later version.");
  add(
    "p",
    "Update this browser, or open the same address in a newer one. Queries that are stored here stay as they are.",
  );
  var button = add("button", "Try it anyway");
  button.className = "button";
  button.onclick = function () {
    document.body.removeChild(notice);
    root.style.display = "";
  };
  root.style.display = "none";
  document.body.appendChild(notice);
})();
