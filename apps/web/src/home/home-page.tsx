import { useGet } from '../api/queries';
import { useMay } from '../shell/session';
import { dollars, plural } from '../ui/format';
import { Loaded } from '../ui/loaded';
import { Figure, Page } from '../ui/page';
import { ProviderHome } from './provider-home';

export function HomePage() {
  return useMay('reports.read') ? <StaffHome /> : <ProviderHome />;
}

function StaffHome() {
  return (
    <Page title="Home">
      <Loaded query={useGet('/v1/ap/finalize/preview')}>
        {({ net, claims }) => (
          <Figure label="The next run" value={dollars(net)} note={plural(claims, 'claim')} to="/weekly-run" />
        )}
      </Loaded>
    </Page>
  );
}
