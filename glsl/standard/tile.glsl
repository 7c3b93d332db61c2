#pragma once
// Looking up a block's tile.

uniform sampler2DArray u_texture_array_0;

// `level` is where it would be with no height map.
vec4 texel_at(vec3 uv, float face_v, vec2 level) {
    vec2 across = dFdx(level), up = dFdy(level);
    // Antialiasing can shade a point just past the face, where the tile would wrap round and put
    // dirt on top of grass. Such a point steps one pixel back in.
    uv.y -= trunc(clamp(face_v, -1.0, 1.0)) * (abs(across.y) + abs(up.y));
    // Hard texels of a pixel each are noise, so a tile that is only a few pixels across is softened.
    float softening = clamp(8.0 * sqrt(abs(across.x * up.y - across.y * up.x)) + 0.5, 1.0, 2.5);
    return textureGrad(u_texture_array_0, uv, across * softening, up * softening);
}

vec4 texel_at(vec3 uv, float face_v) {
    return texel_at(uv, face_v, uv.xy);
}

// The gaps in distant leaves would be single pixels that sparkle, so they close.
float least_alpha(vec3 uv, float foliage) {
    vec2 size = fwidth(uv.xy);
    return min(size.x, size.y) * foliage > 0.04 ? 0.0 : 0.5;
}

// How much of the biome's tint a texel takes.
float greenness(vec4 texel) {
    return clamp((texel.g - texel.r) * 16.0, 0.0, 1.0);
}
