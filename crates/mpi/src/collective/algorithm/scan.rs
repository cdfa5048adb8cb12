use crate::collective::prelude::*;

/// Each rank sends its vector to all the higher ones. Rank 0 has no result unless `inclusive`.
pub(crate) async fn scan(
    crew: &Crew<'_>,
    (input, output): (Span, Span),
    reduction: Reduction,
    inclusive: bool,
) {
    let rank = crew.rank();
    let count = rank + usize::from(inclusive);
    let inbox = crew.scratch(count * input.len(), input);
    let terms = Blocks::cut(inbox.span(), count, input.len());
    if inclusive {
        crew.copy(input, terms.get(rank));
    }
    let receives = (0..rank, |from| terms.get(from));
    burst::receive_then_send(crew, receives, (rank + 1..crew.size(), |_| input)).await;
    if count > 0 {
        crew.reduce_blocks(&reduction, &terms, output);
    }
}
