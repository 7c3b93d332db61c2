#pragma once

// The mean of four lookups, each `reach` texels of `map` from `place` both ways.
vec3 four_around(sampler2D map, vec2 place, float reach) {
    vec2 step = reach / vec2(textureSize(map, 0));
    return 0.25 * (textureLod(map, place + step, 0.0).rgb + textureLod(map, place + vec2(step.x, -step.y), 0.0).rgb
                 + textureLod(map, place - step, 0.0).rgb + textureLod(map, place - vec2(step.x, -step.y), 0.0).rgb);
}
