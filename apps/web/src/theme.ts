import { createTheme, type CSSVariablesResolver } from '@mantine/core';

const compact = { defaultProps: { size: 'xs' } };

export const theme = createTheme({
  primaryShade: 9,
  defaultRadius: 'sm',
  cursorType: 'pointer',
  respectReducedMotion: true,
  fontFamily: '-apple-system, BlinkMacSystemFont, "Segoe UI", Roboto, "Liberation Sans", Arial, sans-serif',
  fontSizes: { xs: '0.8125rem', sm: '0.8125rem', md: '0.8125rem', lg: '0.9375rem' },
  components: {
    Button: compact,
    Checkbox: compact,
    NativeSelect: compact,
    Textarea: compact,
    TextInput: compact,
    InputWrapper: { defaultProps: { size: 'xs', inputWrapperOrder: ['label', 'input', 'description', 'error'] } },
    Stack: { defaultProps: { gap: 'sm' } },
    Group: { defaultProps: { gap: 'xs' } },
    // Locking the scroll would add a style sheet without the nonce.
    Modal: {
      defaultProps: {
        lockScroll: false,
        transitionProps: { duration: 0 },
        closeButtonProps: { 'aria-label': 'Close' },
      },
    },
    Menu: { defaultProps: { transitionProps: { duration: 0 }, withInitialFocusPlaceholder: false } },
  },
});

/** Mantine's grays and red are too pale for text this small. */
export const variables: CSSVariablesResolver = () => ({
  variables: {},
  dark: {},
  light: {
    '--mantine-color-text': '#1b2430',
    '--mantine-color-dimmed': '#566170',
    '--mantine-color-placeholder': '#6b7480',
    '--mantine-color-blue-light-hover': '#e7f1fb',
    '--mantine-color-error': '#b42318',
  },
});
