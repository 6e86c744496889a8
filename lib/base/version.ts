/** rpmkit's version. A test keeps the manifests equal to it. */
export const VERSION = "0.1.0";
