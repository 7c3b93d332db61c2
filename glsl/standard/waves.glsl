#pragma once
// The waves on the surface of water.

// The blue and alpha channels of this texture hold a slope, with 0.5 for level.
uniform sampler2D u_noise;

// Returns the slope of the water at a world x and z, as the sum of two trains of waves. Both scales
// divide the distance at which u_eye wraps round, so the waves do not jump there.
vec2 wave_slope(vec2 place, float time) {
    vec2 long_waves = texture(u_noise, place / 48.0 + time * vec2(0.010, 0.004)).ba;
    vec2 short_waves = texture(u_noise, place.yx / 16.0 - time * vec2(0.013, 0.021)).ab;
    // Each lookup holds 0.5 for level water, so subtracting 1 centres their sum on 0.
    return long_waves + short_waves - 1.0;
}

// Returns the normal of water with the given slope. `ray` is the unit direction from the eye. At a
// grazing angle a wave hides its own back, so distant water is made to look calmer.
vec3 wave_normal(vec2 slope, vec3 ray) {
    float calmness = 3.0 + 0.5 / (abs(ray.y) + 0.04);
    return normalize(vec3(slope.x, calmness, slope.y));
}

// Returns 1 on a horizontal face, and 0 on an upright one. An upright face of water, such as one
// behind glass, must reflect nothing.
float levelness(vec3 position) {
    float rise_per_pixel = abs(dFdx(position.y)) + abs(dFdy(position.y));
    // A level face has no rise, apart from rounding errors, which grow with a pixel's size.
    float tolerance = 0.001 * length(dFdx(position)) + 0.0002;
    return float(rise_per_pixel < tolerance);
}
