/** The AssemblyScript files of this folder, compiled by the build. */
declare module "virtual:scan-kernel" {
  const code: Uint8Array<ArrayBuffer>;
  export default code;
}
