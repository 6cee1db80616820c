import { launch } from "./launch.js";

await launch("bench/main.ts");
