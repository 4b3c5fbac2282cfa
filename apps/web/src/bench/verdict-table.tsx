import type { ReactNode } from 'react';
import type { Verdict } from '#lib/bench';
import { frequencyText, plain, signed } from '#lib/report';
import { OutcomeLabel, Table } from '../parts/controls.js';

export function VerdictTable({ verdicts }: { verdicts: readonly Verdict[] }): ReactNode {
  return (
    <div>
      {verdicts.length === 0 ? (
        <p className="aside">No limit of the plan applies to these positions.</p>
      ) : (
        <Table headings={['Band', 'Limit', 'Verdict', 'Margin']}>
          {verdicts.map(({ band, quantity, maximum, worst, outcome }, at) => (
            <tr key={at}>
              <th>{band}</th>
              <td>
                {quantity}
                <small>≤ {plain(maximum)} dB</small>
              </td>
              <td className={outcome}>
                <OutcomeLabel outcome={outcome} />
              </td>
              <td>
                {worst && (
                  <>
                    {signed(maximum - worst.level, 2)} dB<small>at {frequencyText(worst.frequency)}</small>
                  </>
                )}
              </td>
            </tr>
          ))}
        </Table>
      )}
    </div>
  );
}
