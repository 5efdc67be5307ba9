// Gives each memory layout one source. An enum, a constant or a class of assembly/ whose comment has the tag @shared is
// written out as TypeScript, with the values that the compiler gave it. A class becomes the names of its fields in order.
const TAGGED = /@shared[^/]*\*\/\s*(?:@unmanaged\s+)?(?:export )?(enum|class|const) (\w+)/g;

function fieldsOf(program, prototype) {
  const members = [...program.resolver.resolveClass(prototype, null).members.values()];
  const fields = members.filter((member) => member.isField).map((member) => program.resolver.resolveProperty(member));
  const [{ type }] = fields;
  if (fields.some(({ memoryOffset }, i) => memoryOffset !== i * type.byteSize) || fields.at(-1).type.size !== type.size)
    throw new Error(`${prototype.name} is tagged @shared, but its fields differ in size`);
  return fields.map(({ name }) => name);
}

/** A transform for the AssemblyScript compiler, which hands the TypeScript to `write`. */
export function sharedLayouts(write) {
  return class {
    afterCompile(module) {
      const { program, binaryen } = this;
      const integerOf = ({ internalName, type }) => {
        const { value } = binaryen.getExpressionInfo(binaryen.getGlobalInfo(module.getGlobal(internalName)).init);
        return type.size === 64 ? `${value}n` : String(type.isSignedIntegerValue ? value : value >>> 0);
      };
      const writers = {
        const: integerOf,
        class: (element) => `${JSON.stringify(fieldsOf(program, element))} as const`,
        enum: ({ members }) =>
          `{ ${[...members].map(([name, one]) => `${name}: ${integerOf(one)}`).join(', ')} } as const`,
      };
      const lines = program.sources.flatMap(({ text, internalPath }) =>
        [...text.matchAll(TAGGED)].map(([, kind, name]) => {
          const source = writers[kind](program.elementsByName.get(`${internalPath}/${name}`));
          return `/** ${internalPath}.ts */\nexport const ${name} = ${source};\n`;
        }),
      );
      if (lines.length > 0) write(`// Written by scripts/layouts.mjs.\n${lines.join('')}`);
    }
  };
}
