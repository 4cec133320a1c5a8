import { Checkbox, Group, NativeSelect, Textarea, TextInput } from '@mantine/core';

export type Choices = readonly (string | { value: string; label: string })[] | Record<string, string>;

/** A value that is not among the choices is added, so that what is shown is what is sent. */
export function choiceList(choices: Choices, value = ''): { value: string; label: string }[] {
  const list = isList(choices)
    ? choices.map((choice) => (typeof choice === 'string' ? { value: choice, label: choice } : choice))
    : Object.entries(choices).map(([value, label]) => ({ value, label }));
  return !value || list.some((choice) => choice.value === value) ? list : [...list, { value, label: value }];
}

const isList = (choices: Choices): choices is Extract<Choices, readonly unknown[]> => Array.isArray(choices);

export interface Field<Body> {
  name: keyof Body & string;
  label: string;
  /** A `list` is typed with spaces between its entries; `several` ticks any of the choices. */
  kind?: 'date' | 'integer' | 'list' | 'several' | 'check' | 'note' | 'password';
  choices?: Choices;
  required?: boolean;
  hint?: string;
  wide?: boolean;
}

/** A form as it is typed. */
export type Draft = Record<string, string>;

export function draftOf<Body>(fields: Field<Body>[], record: object = {}): Draft {
  const text = (value: unknown) => (Array.isArray(value) ? value.join(' ') : String((value as string | null) ?? ''));
  return Object.fromEntries(fields.map(({ name }) => [name, text((record as Record<string, unknown>)[name])]));
}

function valueOf<Body>({ kind }: Field<Body>, typed: string): unknown {
  if (kind === 'check') return typed === 'true';
  if (kind === 'password') return typed;
  if (kind === 'list' || kind === 'several') return typed.split(/[\s,]+/).filter(Boolean);
  // What is no number goes as it is, for the server to refuse in its own words.
  if (kind === 'integer' && /^\d+$/.test(typed.trim())) return Number(typed);
  return typed.trim() || null;
}

/** What was filled in. Given the form as it began, only what changed, with null for what was emptied. */
export function bodyOf<Body>(fields: Field<Body>[], draft: Draft, before: Draft = {}): Body {
  const changed = fields.filter(({ name }) => (draft[name] ?? '').trim() !== (before[name] ?? ''));
  return Object.fromEntries(changed.map((field) => [field.name, valueOf(field, draft[field.name] ?? '')])) as Body;
}

export function isComplete<Body>(fields: Field<Body>[], draft: Draft): boolean {
  return fields.every(({ name, required }) => !required || draft[name]?.trim());
}

interface FieldsProps<Body> {
  fields: Field<Body>[];
  draft: Draft;
  onChange: (draft: Draft) => void;
}

export function Fields<Body>({ fields, draft, onChange }: FieldsProps<Body>) {
  return fields.map((field, index) => (
    <div
      key={field.name}
      className={field.wide || ['note', 'check', 'several'].includes(field.kind ?? '') ? 'wide' : undefined}
    >
      <FieldInput
        field={field}
        first={index === 0}
        value={draft[field.name] ?? ''}
        onChange={(value) => onChange({ ...draft, [field.name]: value })}
      />
    </div>
  ));
}

interface InputProps<Body> {
  field: Field<Body>;
  first: boolean;
  value: string;
  onChange: (value: string) => void;
}

function FieldInput<Body>({ field, first, value, onChange }: InputProps<Body>) {
  const { label, kind, choices, required, hint: description } = field;
  if (kind === 'check') {
    return (
      <Checkbox
        label={label}
        description={description}
        checked={value === 'true'}
        onChange={({ target }) => onChange(String(target.checked))}
      />
    );
  }
  if (kind === 'several') {
    return (
      <Checkbox.Group
        label={label}
        description={description}
        withAsterisk={required}
        value={value.split(' ').filter(Boolean)}
        onChange={(ticked) => onChange(ticked.join(' '))}
      >
        <Group my={4} gap="8px 20px">
          {choiceList(choices ?? []).map((choice) => (
            <Checkbox key={choice.value} {...choice} />
          ))}
        </Group>
      </Checkbox.Group>
    );
  }
  const input = {
    label,
    description,
    required,
    value,
    'data-autofocus': first || undefined,
    onChange: ({ target }: { target: { value: string } }) => onChange(target.value),
  };
  if (choices) return <NativeSelect {...input} data={['', ...choiceList(choices, value)]} />;
  if (kind === 'note') return <Textarea {...input} rows={2} />;
  if (kind === 'password') return <TextInput {...input} type="password" autoComplete="new-password" />;
  return <TextInput {...input} type={kind === 'date' ? 'date' : 'text'} autoComplete="off" />;
}
