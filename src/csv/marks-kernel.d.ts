/** marks.as, compiled by the build. */
declare module "virtual:marks-kernel" {
  const code: Uint8Array<ArrayBuffer>;
  export default code;
}
