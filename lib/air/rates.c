// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/rates.h"

#include "air/format.h"
#include "core/support.h"

#include <coop/modem/resampler.h>

static coop_status to_count(const char *name, double seconds, double rate, double most,
                            double *count, coop_error *error)
{
    if (isnan(rate))
        return coop_fail(error, COOP_BAD_PARAMETER, "%s_s=%g needs sample_rate", name, seconds);
    if (fabs(seconds * rate) > most)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "%s_s=%g is not allowed at this rate: %g is the most", name, seconds,
                         most / rate);
    *count = seconds * rate;
    return COOP_OK;
}

coop_status coop_air_resolve_own(const coop_air_config *air, const char *name, double most,
                                 double *count, double *seconds, coop_error *error)
{
    if (!isnan(*seconds))
        return to_count(name, *seconds, air->sample_rate, most, count, error);
    *seconds = *count / air->sample_rate;
    return COOP_OK;
}

coop_status coop_air_resolve_shared(const coop_air_config *air, const coop_air_shared_time *time,
                                    int *count, double *seconds, coop_error *error)
{
    const int sps = air->samples_per_symbol, most_symbols = time->most / sps;
    // In whole symbols, so that nodes agree whatever their samples_per_symbol.
    double symbols = 0;
    if (!isnan(*seconds)) {
        if (to_count(time->name, *seconds, air->symbol_rate, most_symbols, &symbols, error) !=
            COOP_OK)
            return COOP_BAD_PARAMETER;
        *count = (int)lround(symbols) * sps;
    } else if (*count == time->usual && !isnan(air->symbol_rate)) {
        if (air->has_own_symbol_rate)
            *count = time->usual / time->usual_oversampling * sps;
        symbols = fmin(round(time->least_seconds * air->symbol_rate), most_symbols);
        *count = (int)fmax(*count, symbols * sps);
    }
    *seconds = *count / (air->symbol_rate * sps);
    return COOP_OK;
}

static coop_status check_symbol_rate(const coop_air_config *air, coop_error *error)
{
    if (isnan(air->sample_rate))
        return coop_fail(error, COOP_BAD_PARAMETER, "symbol_rate=%g needs sample_rate",
                         air->symbol_rate);
    const double least = air->sample_rate / COOP_RESAMPLER_MAX_RATIO, most = air->sample_rate / 2;
    if (air->symbol_rate < least || air->symbol_rate > most)
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "symbol_rate=%.10g is not allowed with sample_rate=%.10g: it must be in "
                         "[%.10g, %.10g]",
                         air->symbol_rate, air->sample_rate, least, most);
    return COOP_OK;
}

double coop_air_shift(const coop_air_config *air)
{
    const double error = 1e-6 * air->ppm;
    const double hertz = air->offset_hz - (error == 0 ? 0 : error * air->frequency);
    return hertz == 0 ? 0 : hertz / (air->sample_rate * (1 + error));
}

static coop_status check_tuning(const coop_air_config *air, coop_error *error)
{
    if (air->ppm != 0 && (isnan(air->frequency) || isnan(air->sample_rate)))
        return coop_fail(error, COOP_BAD_PARAMETER, "ppm=%g needs %s", air->ppm,
                         isnan(air->frequency) ? "frequency" : "sample_rate");
    if (air->offset_hz != 0 && isnan(air->sample_rate))
        return coop_fail(error, COOP_BAD_PARAMETER, "offset_hz=%g needs sample_rate",
                         air->offset_hz);
    const double shift = coop_air_shift(air) * air->sample_rate;
    const double most = (air->sample_rate - (1 + COOP_AIR_ROLL_OFF) * air->symbol_rate) / 2;
    if (fabs(shift) > most * (1 + 1e-9))
        return coop_fail(error, COOP_BAD_PARAMETER,
                         "offset_hz=%.10g and ppm=%g put the signal %.0f Hz off centre, and %.0f "
                         "is the most at sample_rate=%.10g",
                         air->offset_hz, air->ppm, fabs(shift), most, air->sample_rate);
    return COOP_OK;
}

coop_status coop_air_resolve_rates(coop_air_config *air, coop_error *error)
{
    air->has_own_symbol_rate = !isnan(air->symbol_rate);
    if (!air->has_own_symbol_rate)
        air->symbol_rate = air->sample_rate / air->samples_per_symbol;
    else if (check_symbol_rate(air, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    if (check_tuning(air, error) != COOP_OK)
        return COOP_BAD_PARAMETER;
    double lead = air->lead;
    const coop_status status =
        coop_air_resolve_own(air, "lead", 1 << 24, &lead, &air->lead_s, error);
    air->lead = (int)lround(lead);
    return status;
}
