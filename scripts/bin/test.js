import { launch } from "./launch.js";

await launch("verify.ts");
