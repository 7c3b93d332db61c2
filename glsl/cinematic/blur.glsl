#pragma once
// The blur that the bloom passes share.

// Returns the mean of four lookups around `centre`, on the corners of a square. Each is `radius`
// texels of `image` away along both axes.
vec3 four_around(sampler2D image, vec2 centre, float radius) {
    vec2 diagonal = radius / vec2(textureSize(image, 0));
    vec2 other_diagonal = vec2(diagonal.x, -diagonal.y);
    vec3 sum = textureLod(image, centre + diagonal, 0.0).rgb
             + textureLod(image, centre + other_diagonal, 0.0).rgb
             + textureLod(image, centre - diagonal, 0.0).rgb
             + textureLod(image, centre - other_diagonal, 0.0).rgb;
    return 0.25 * sum;
}
