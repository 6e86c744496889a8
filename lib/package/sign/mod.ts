/** Adding and removing a package's OpenPGP signatures. */
export * from "./gpg_signer.ts";
export * from "./key_file_signer.ts";
export * from "./sign_package.ts";
export * from "./signer.ts";
