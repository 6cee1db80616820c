/** The kinds that Discord shows in place. SVG is not one. */
export function isPicture(contentType: string): boolean {
  return /^image\/(png|jpeg|gif|webp|avif)$/.test(contentType);
}
