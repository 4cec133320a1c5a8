import { Button, Modal } from '@mantine/core';
import { createContext, type ReactNode, use, useState } from 'react';
import { useLocation } from 'react-router';
import type { Permission } from '../api/types';
import { useMe } from '../shell/session';

interface Dialog {
  title: string;
  size?: string | number;
  content: ReactNode;
}

const Dialogs = createContext<(dialog: Dialog | null) => void>(() => undefined);

/** Opens a dialog, or with null closes it. */
export const useDialog = () => use(Dialogs);

/** The one dialog lives above the pages, so that it can show its outcome after the row that opened it has gone. */
export function DialogHost({ children }: { children: ReactNode }) {
  const { key } = useLocation();
  const [open, setOpen] = useState<(Dialog & { page: string }) | null>(null);
  if (open && open.page !== key) setOpen(null);
  return (
    <Dialogs value={(dialog) => setOpen(dialog && { ...dialog, page: key })}>
      {children}
      <Modal
        opened={open !== null}
        onClose={() => setOpen(null)}
        closeOnClickOutside={false}
        title={open?.title}
        size={open?.size ?? 560}
      >
        <div key={open?.title}>{open?.content}</div>
      </Modal>
    </Dialogs>
  );
}

export interface DialogButtonProps {
  label: string;
  title?: string;
  /** The button is shown only to those who have this. */
  needs?: Permission;
  look?: 'primary' | 'row';
  size?: Dialog['size'];
  disabled?: boolean;
}

export function DialogButton({
  label,
  title = label,
  needs,
  look,
  size,
  disabled,
  children,
}: DialogButtonProps & { children: ReactNode }) {
  const open = useDialog();
  const { permissions } = useMe();
  if (needs && !permissions.includes(needs)) return null;
  return (
    <Button
      variant={look === 'primary' ? 'filled' : look === 'row' ? 'subtle' : 'default'}
      size={look === 'row' ? 'compact-xs' : 'xs'}
      disabled={disabled}
      onClick={() => open({ title, size, content: children })}
    >
      {label}
    </Button>
  );
}
