import { launch } from "./launch.js";

await launch("checks/verify.ts");
