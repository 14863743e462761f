/** Lays a message over a canvas, which can show nothing by itself once drawing has failed. */
export function showNotice(canvas: HTMLCanvasElement, text: string): void {
  const notice = document.createElement("p");
  notice.className = "kaibab-notice";
  notice.role = "alert";
  notice.textContent = text;
  notice.style.cssText = "position:absolute;inset:0;margin:auto;width:min(28em,80%);height:fit-content;" +
    "padding:1.2em 1.5em;border-radius:12px;background:#16181d;color:#f2efe9;font:16px/1.5 system-ui,sans-serif";
  canvas.after(notice);
}
