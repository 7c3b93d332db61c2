#pragma once
// A user's normal, gloss and height maps.

// The engine makes each 1 while the textures have such maps, if the pack's `chunk` has the line too.
#define u_has_normal_maps 0
#define u_has_gloss_maps 0
#define u_has_height_maps 0

uniform sampler2DArray u_surface_maps; // the normal along u and v, gloss, and height

// The directions of u and v on a face, and its normal.
mat3 face_axes(vec3 normal) {
    return mat3(normal.z + abs(normal.y), 0, -normal.x, 0, abs(normal.y) - 1.0, normal.y, normal);
}

vec3 bumped_normal(vec2 stored, vec3 normal) {
    vec2 lean = (stored * 255.0 - 128.0) / 127.0;
    return normalize(face_axes(normal) * vec3(lean, sqrt(max(1.0 - dot(lean, lean), 0.01))));
}

// Whether a ray from `uv`, which moves by `reach` on its way to the floor, has met the height map at `depth`.
bool is_inside(vec3 uv, vec2 reach, float depth) {
    return 1.0 - textureLod(u_surface_maps, uv + vec3(reach * depth, 0), 0.0).a <= depth;
}

// Where the eye's ray meets the height map, whose floor is a quarter of a tile below the face.
vec3 displaced(vec3 uv, vec3 position, vec3 normal) {
#if u_has_height_maps
    const int STEPS = 20;
    vec3 ray = normalize(position) * face_axes(normal);
    // Far off it would only shimmer.
    vec2 reach = ray.xy / max(-ray.z, 0.25) * 0.25 * (1.0 - smoothstep(12.0, 24.0, length(position)));
    float above = 0.0, below = 0.0;
    for (int i = 1; i <= STEPS && !is_inside(uv, reach, below); i++) {
        above = below;
        // Most maps are shallow, so the first steps are the shortest.
        below = float(i * i) / float(STEPS * STEPS);
    }
    // Texels have upright walls, so it closes in by halves, and ends just inside.
    for (int i = 0; i < 5; i++) {
        float middle = 0.5 * (above + below);
        if (is_inside(uv, reach, middle)) below = middle; else above = middle;
    }
    uv.xy += reach * below;
#endif
    return uv;
}
