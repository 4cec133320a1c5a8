import { createContext, use } from 'react';
import type { Permission, Schema } from '../api/types';

export const Session = createContext<{ me: Schema<'Me'>; end: (why: string) => void } | null>(null);

export function useSession() {
  const session = use(Session);
  if (!session) throw new Error('Nobody is signed in.');
  return session;
}

export const useMe = (): Schema<'Me'> => useSession().me;

/** Only for what to show. The server decides what is allowed. */
export const useMay = (permission: Permission): boolean => useMe().permissions.includes(permission);
