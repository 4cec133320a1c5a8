import { Button, Center, Stack, TextInput } from '@mantine/core';
import { useDocumentTitle, useInputState } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import { api } from '../api/client';
import type { Schema } from '../api/types';
import { Failure } from '../ui/loaded';
import { Notice } from '../ui/marks';

export function SignIn({ why, onSignedIn }: { why: string; onSignedIn: (me: Schema<'Me'>) => void }) {
  useDocumentTitle('Sign in · Claimboard');
  const [name, setName] = useInputState('');
  const [password, setPassword] = useInputState('');
  const signIn = useMutation({
    mutationFn: () => api.post('/v1/sign-in', { body: { name: name.trim(), password } }),
    onSuccess: onSignedIn,
  });
  return (
    <Center component="main" h="85dvh">
      <form
        className="panel"
        onSubmit={(event) => {
          event.preventDefault();
          signIn.mutate();
        }}
      >
        <Stack w={360} p="xl">
          <h1 className="brand">
            <img src="/icon.svg" alt="" width={28} />
            Sign in to Claimboard
          </h1>
          {why && signIn.isIdle && <Notice>{why}</Notice>}
          <TextInput
            size="sm"
            label="User name"
            autoComplete="username"
            autoFocus
            required
            withAsterisk={false}
            value={name}
            onChange={setName}
          />
          <TextInput
            size="sm"
            label="Password"
            type="password"
            autoComplete="current-password"
            required
            withAsterisk={false}
            value={password}
            onChange={setPassword}
          />
          <Failure error={signIn.error} />
          <Button size="sm" type="submit" loading={signIn.isPending}>
            Sign in
          </Button>
          <p className="dim">
            Your administrator gives accounts and resets passwords. The first is made with{' '}
            <span className="code">claimboard users create</span>.
          </p>
        </Stack>
      </form>
    </Center>
  );
}
