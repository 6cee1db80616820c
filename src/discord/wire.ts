import type * as v from "valibot";

type KeysOf<T> = T extends unknown ? keyof T : never;

/** Nothing more, if the schema accepts all that `Wire` allows and reads no field that it lacks. */
type Fitting<Input, Wire> = [Wire] extends [Input]
  ? KeysOf<Input> extends KeysOf<Wire>
    ? unknown
    : { "Discord has no such field": Exclude<KeysOf<Input>, KeysOf<Wire>> }
  : { "Discord can send what this refuses": Wire };

/** Has the compiler hold a schema against discord-api-types: `reads<APIUser>()(v.object({ … }))`. */
export function reads<Wire>(): <Schema extends v.GenericSchema>(
  schema: Schema & Fitting<v.InferInput<Schema>, Wire>,
) => Schema {
  return (schema) => schema;
}
