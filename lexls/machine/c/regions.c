/* Where embedded regions end: for an inner grammar, the text stops at the outer one's next match.
 *
 * A token in a region is right only while the outer rules keep failing where it looked. So its
 * reach takes in whatever those attempts read.
 */

enum { ATTEMPTS_AHEAD = 64 }; /* past a token's end; with more, it gets the reach of them all */

/* Moves the text's limit to the first match, from the position on, in the state `outer`. */
static void enter_region(Scanner *s, int32_t outer) {
    Text *text = &s->text;
    Region *region = &s->regions[s->region_count++];
    int32_t mode = state_at(s, outer).mode, position = next_possible_start(s, mode, s->position);
    bool is_final = text->is_final;
    region->outer_limit = text->limit;
    region->outer_is_final = text->is_final;
    region->first = region->next = s->attempts.count;
    region->furthest = 0;
    while (position < text->limit) {
        bool is_found = longest_match(s, outer, position) != 0;
        if (s->reach > position + 1) append_pair(s, &s->attempts, position, s->reach);
        region->furthest = greatest(region->furthest, s->reach);
        if (is_found || is_starved(s)) {
            is_final = is_found;
            break;
        }
        position = next_possible_start(s, mode, position_after(text, position));
    }
    region->last = s->attempts.count;
    text->limit = position;
    text->is_final = is_final;
}

/* Enters the regions that a state is in, outermost first. */
static void enter_regions(Scanner *s, int32_t state) {
    int32_t outers[REGION_DEPTH], count = 0;
    while ((state = state_at(s, state).outer) != NO_STATE && count < REGION_DEPTH)
        outers[count++] = state;
    while (count) enter_region(s, outers[--count]);
}

static void leave_region(Scanner *s) {
    const Region *region = &s->regions[--s->region_count];
    s->text.limit = region->outer_limit;
    s->text.is_final = region->outer_is_final;
    s->attempts.count = region->first;
}

static int32_t next_attempt(const Scanner *s, Region *region) {
    while (region->next < region->last && s->attempts.at[region->next] < s->position)
        region->next += 2;
    return region->next;
}

/* A token that reads nothing from here on has no more reach than its own. */
HOT_INLINE int32_t find_horizon(Scanner *s) {
    int32_t horizon = s->text.limit;
    for (int32_t depth = 0; depth < s->region_count; depth++) {
        int32_t attempt = next_attempt(s, &s->regions[depth]);
        if (attempt < s->regions[depth].last) horizon = least(horizon, s->attempts.at[attempt]);
    }
    return horizon;
}

/* The true reach of a token from the position to `end`. */
HOT_INLINE int32_t true_reach(Scanner *s, int32_t end, int32_t reach) {
    reach = greatest(reach, end + 1);
    for (int32_t depth = s->region_count; depth-- > 0;) {
        Region *region = &s->regions[depth];
        const int32_t *attempts = s->attempts.at;
        int32_t own = reach, ahead = 0;
        for (int32_t i = next_attempt(s, region); i < region->last && attempts[i] < own; i += 2) {
            ahead += attempts[i] >= end;
            reach = greatest(reach, ahead > ATTEMPTS_AHEAD ? region->furthest : attempts[i + 1]);
            if (ahead > ATTEMPTS_AHEAD) break;
        }
    }
    return reach;
}
