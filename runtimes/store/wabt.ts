// The assembler. In the package, scripts/wabt.js has put wabt's own code in place of this line.
export { default as createWabt } from 'wabt';
