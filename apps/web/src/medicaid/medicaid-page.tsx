import { Page, Tabs } from '../ui/page';
import { StateEligibility } from './eligibility';
import { ExtractErrors, Extracts, MakeExtracts } from './extracts';
import { FederalShare } from './federal-share';
import { PostAnswer, StateItems } from './state-answers';

export function MedicaidPage() {
  return (
    <Page
      title="Medicaid"
      about="The board pays first, then claims the federal share from the state"
      actions={
        <>
          <PostAnswer />
          <MakeExtracts />
        </>
      }
    >
      <Tabs
        tabs={[
          { name: 'extracts', label: 'Extracts', content: <Extracts /> },
          { name: 'errors', label: 'Kept back', content: <ExtractErrors /> },
          { name: 'items', label: 'Answers to look at', content: <StateItems /> },
          { name: 'ffp', label: 'Federal share', content: <FederalShare /> },
          { name: 'eligibility', label: "The state's eligibility", content: <StateEligibility /> },
        ]}
      />
    </Page>
  );
}
