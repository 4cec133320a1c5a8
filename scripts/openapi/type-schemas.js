const { basename, relative, sep } = require('node:path');
const ts = require('typescript');

const { TypeFlags } = ts;
const ABSENT = TypeFlags.Undefined | TypeFlags.Void | TypeFlags.Never;

const titleCase = (text) => text.replace(/(?:^|\W+)(\w)/g, (_, letter) => letter.toUpperCase());

/** Turns TypeScript types into the OpenAPI 3.0 schemas of their JSON. A named object type becomes a component. */
class TypeSchemas {
  components = {};
  #names = new Map();
  #inlining = new Set();

  constructor(checker, root, takenNames) {
    this.checker = checker;
    this.root = root;
    this.taken = new Set(takenNames);
  }

  /** Undefined for a type that has no JSON, such as `void`. */
  of(type) {
    if (type.flags & ABSENT) return undefined;
    if (type.flags & (TypeFlags.Any | TypeFlags.Unknown)) return {};
    if (type.flags & TypeFlags.Null) return { nullable: true, enum: [null] };
    if (type.isUnion()) return this.#union(type.types);
    // Cents and units: a number with a mark for the compiler.
    if (type.isIntersection() && type.types[0].flags & TypeFlags.NumberLike) return { type: 'number' };
    if (type.isStringLiteral() || type.isNumberLiteral()) return { type: typeof type.value, enum: [type.value] };
    if (type.flags & TypeFlags.BooleanLiteral) return { type: 'boolean', enum: [type.intrinsicName === 'true'] };
    if (type.flags & TypeFlags.StringLike) return { type: 'string' };
    if (type.flags & TypeFlags.NumberLike) return { type: 'number' };
    if (type.symbol?.name === 'Date') return { type: 'string', format: 'date-time' };
    if (this.checker.isArrayType(type) || this.checker.isTupleType(type)) {
      return { type: 'array', items: this.of(type.getNumberIndexType()) ?? {} };
    }
    return this.#named(type) ?? this.#inline(type);
  }

  #union(members) {
    const present = members.filter((member) => !(member.flags & (ABSENT | TypeFlags.Null)));
    const schemas = present.map((member) => this.of(member));
    const choices = schemas.filter((schema) => !schema.enum);
    for (const type of ['string', 'number', 'boolean']) {
      // The compiler's order depends on what it happened to read first.
      const values = schemas.flatMap((schema) => (schema.type === type && schema.enum) || []).sort();
      if (type === 'boolean' && values.length === 2) choices.push({ type });
      else if (values.length > 0) choices.push({ type, enum: values });
    }
    const schema = choices.length === 1 ? choices[0] : { anyOf: choices };
    if (!members.some((member) => member.flags & TypeFlags.Null)) return schema;
    if (choices.length === 0) return { nullable: true, enum: [null] };
    return { ...extensible(schema), ...(schema.enum && { enum: [...schema.enum, null] }), nullable: true };
  }

  #named(type) {
    const declared = type.symbol?.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class) ? type.symbol : undefined;
    const symbol = type.aliasSymbol ?? declared;
    if (!symbol || type.aliasTypeArguments?.length || type.typeArguments?.length) return undefined;
    if (!this.#names.has(type)) {
      const name = this.#freeName(symbol);
      this.#names.set(type, name);
      this.components[name] = this.#described(this.#object(type), symbol);
    }
    return { $ref: `#/components/schemas/${this.#names.get(type)}` };
  }

  /** Where two types share a name, the later is told apart by its library, or else its file. */
  #freeName(symbol) {
    const file = relative(this.root, symbol.declarations[0].getSourceFile().fileName);
    const library = titleCase(file.split(sep)[1]);
    const prefixes = ['', library, library + titleCase(basename(file, '.ts'))];
    const name = prefixes.map((prefix) => prefix + symbol.name).find((candidate) => !this.taken.has(candidate));
    this.taken.add(name);
    return name;
  }

  #inline(type) {
    if (this.#inlining.has(type)) return {};
    this.#inlining.add(type);
    const schema = this.#object(type);
    this.#inlining.delete(type);
    return schema;
  }

  #object(type) {
    const schema = { type: 'object' };
    for (const property of this.checker.getPropertiesOfType(type)) {
      const propertyType = this.checker.getTypeOfSymbol(property);
      const value = propertyType.getCallSignatures().length === 0 && this.of(propertyType);
      if (!value) continue;
      (schema.properties ??= {})[property.name] = this.#described(value, property);
      const mayBeAbsent = propertyType.isUnion() && propertyType.types.some((member) => member.flags & ABSENT);
      if (!mayBeAbsent && !(property.flags & ts.SymbolFlags.Optional)) (schema.required ??= []).push(property.name);
    }
    const rest = type.getStringIndexType() ?? type.getNumberIndexType();
    if (rest) schema.additionalProperties = this.of(rest) ?? false;
    return schema;
  }

  #described(schema, symbol) {
    const description = ts.displayPartsToString(symbol.getDocumentationComment(this.checker));
    return description ? { ...extensible(schema), description } : schema;
  }
}

/** OpenAPI 3.0 ignores whatever stands beside a `$ref`. */
function extensible(schema) {
  return schema.$ref ? { allOf: [schema] } : schema;
}

module.exports = { TypeSchemas };
