// https://neon.com/docs/introduction/regions
// https://developers.cloudflare.com/durable-objects/reference/data-location/

export type LocationHint = "wnam" | "enam" | "sam" | "weur" | "apac" | "oc";

/** The first that matches a region's name counts. Azure's names have no hyphens. */
const REGIONS: [RegExp, LocationHint][] = [
  [/^(us-west-|westus)/, "wnam"],
  [/^(us-east-|ca-|eastus)/, "enam"],
  [/^sa-/, "sam"],
  [/^(eu-|gwc$)/, "weur"],
  [/^ap-southeast-[24]$/, "oc"],
  [/^ap-/, "apac"],
];

/** Where an object is near Postgres, going by a host such as `ep-x-pooler.c-2.eu-central-1.aws.neon.tech`. */
export function locationNear(databaseUrl: string): LocationHint | undefined {
  const host = URL.parse(databaseUrl)?.hostname.toLowerCase() ?? "";
  const region = /([^.]+)\.(?:aws|azure)\.neon\.tech$/.exec(host)?.[1] ?? "";
  return REGIONS.find(([name]) => name.test(region))?.[1];
}
